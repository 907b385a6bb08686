/* An I2C slave that polls. It notes each frame that it receives, and answers reads from `reply`. */
#include "iic.h"

u8 options; /* for ICXR: HNDS and STOPIM */
u8 room; /* if not 0, this data byte of a message is answered with a NACK */
u16 think; /* states spent on each byte, to be slower than the bus */
u8 reply[32];

/* Each byte received, addresses too, and ICSR as it was before that byte was read. */
u8 frames[64], frame_flags[64];
volatile u8 frame_count;
/* Bytes handed over for sending, stop conditions seen, and ICSR at the last of them. */
volatile u8 sent, stops, stop_flags;

/* Figure 13.23. The hardware has set TRS, and holds SCL low until there is a byte to send. */
static void transmit(void) {
  u8 n = 0;

  ICCR |= ICCR_0_ACKE;
  do {
    delay(think);
    clear_iric();
    ICDR = reply[n++ % sizeof reply];
    clear_iric();
    sent++;
    wait_for_iric();
  } while (!(ICSR & ICSR_0_ACKB));
  clear_iric();
  ICCR &= ~ICCR_0_ACKE;
  ICCR &= ~ICCR_0_TRS;
  (void)ICDR; /* lets go of SCL */
}

/* Figure 13.17 with HNDS = 1, where this read lets the next frame start, and figure 13.20 with HNDS = 0. */
static void receive(u8 taken, u8 flags) {
  u8 n = frame_count % sizeof frames;

  if (room != 0 && taken == room - 1) set_ackb(1);
  frame_flags[n] = flags;
  frames[n] = ICDR;
  frame_count++;
}

int main(void) {
  u8 flags, taken = 0;

  next_request();
  iic_init();
  ICXR = options;
  if (ICXR & ICXR_0_ICDRF) (void)ICDR;
  clear_iric();
  ready = 1;

  for (;;) {
    /* With HNDS = 0 a read may begin while the byte before it is handled, and one IRIC then stands for both. */
    while (!(ICCR & (ICCR_0_IRIC | ICCR_0_TRS))) continue;
    if (ICCR & ICCR_0_TRS) {
      transmit();
      continue;
    }
    delay(think);
    /* Clearing IRIC clears IRTR, STOP and ESTP too, so look first. */
    flags = ICSR;
    clear_iric();
    if (ICXR & ICXR_0_ICDRF) receive(taken++, flags);
    if (flags & (ICSR_0_STOP | ICSR_0_ESTP)) {
      set_ackb(0);
      taken = 0;
      stop_flags = flags;
      stops++;
    }
  }
}
