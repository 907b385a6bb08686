/* Sends back every byte that it receives. Interrupts do all the work, and the CPU sleeps between them. */
#include "h8s.h"
#include "runtime.h"

/* The 8-bit indices wrap by themselves. */
static u8 queue[256];
static u8 head, tail;

INTERRUPT(RXI1) {
  u8 byte = RDR_1;
  CLEAR_FLAG(SSR_1, SSR_1_RDRF);
  if ((u8)(head + 1) != tail) queue[head++] = byte;
  SCR_1 |= SCR_1_TIE;
}

INTERRUPT(TXI1) {
  TDR_1 = queue[tail++];
  CLEAR_FLAG(SSR_1, SSR_1_TDRE);
  if (tail == head) SCR_1 &= ~SCR_1_TIE;
}

/* Reception stops until the error flags are cleared. */
INTERRUPT(ERI1) {
  CLEAR_FLAG(SSR_1, SSR_1_ORER | SSR_1_FER | SSR_1_PER);
}

int main(void) {
  serial_open(BAUD(38400));
  SCR_1 |= SCR_1_RIE;
  enable_interrupts();
  for (;;) cpu_sleep();
}
