/* Sends a letter on SCI_0 and SCI_2 at once, at different rates, and notes the answers. SCI_1 is the console. */
#include "vendor.h"

static volatile u8 answer0, answer2;

INTERRUPT(RXI0) {
  answer0 = RDR_0;
  CLEAR_FLAG(SSR_0, SSR_0_RDRF);
}

INTERRUPT(RXI2) {
  answer2 = RDR_2;
  CLEAR_FLAG(SSR_2, SSR_2_RDRF);
}

void use_serial(void) {
  MSTPCRL &= ~(MSTPCRL_MSTP7 | MSTPCRL_MSTP5);
  BRR_0 = BAUD(9600);
  BRR_2 = BAUD(19200);
  DELAY_US(110);
  SCR_0 = SCR_0_TE | SCR_0_RE | SCR_0_RIE;
  SCR_2 = SCR_2_TE | SCR_2_RE | SCR_2_RIE;
  TDR_0 = 'a';
  CLEAR_FLAG(SSR_0, SSR_0_TDRE);
  TDR_2 = 'c';
  CLEAR_FLAG(SSR_2, SSR_2_TDRE);
  enable_interrupts();
  AWAIT(answer0 && answer2);
  disable_interrupts();
  SCR_0 = 0;
  SCR_2 = 0;
  note_byte(answer0);
  note_byte(answer2);
}
