/* For 20 ms, answers a byte on any LPC channel with that byte plus the channel's number; a command's is inverted. */
#include "vendor.h"

#define CHANNEL3_PORT 0x1600

static volatile u8 served;

static u8 answer(u8 channel, u8 is_command, u8 byte) {
  served++;
  return (is_command ? ~byte : byte) + channel;
}

INTERRUPT(IBFI1) { ODR1 = answer(1, STR1 & STR1_CD1, IDR1); }
INTERRUPT(IBFI2) { ODR2 = answer(2, STR2 & STR2_CD2, IDR2); }
INTERRUPT(IBFI3) { ODR3 = answer(3, STR3 & STR3_CD3, IDR3); }

void use_lpc(void) {
  MSTPCRL &= ~MSTPCRL_MSTP0;
  LADR3H = CHANNEL3_PORT >> 8;
  LADR3L = CHANNEL3_PORT & 0xFF;
  HICR0 = HICR0_LPC1E | HICR0_LPC2E | HICR0_LPC3E;
  HICR2 = HICR2_IBFIE1 | HICR2_IBFIE2 | HICR2_IBFIE3;
  note("open");
  enable_interrupts();
  DELAY_US(20000);
  disable_interrupts();
  HICR2 = 0;
  note_number(served);
}
