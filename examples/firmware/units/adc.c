#include "units.h"

enum { ADCR_RESERVED = 0x3F, BY_TIMER = FIELD(ADCR_TRGS, 2), BY_PIN = FIELD(ADCR_TRGS, 3) };

static volatile u8 done;

INTERRUPT(ADI) {
  CLEAR_FLAG(ADCSR, ADCSR_ADF | ADCSR_ADST);
  done = 1;
}

static u16 result(u8 channel) {
  return ((const volatile u16 *)H8S_IO(0xFFE0))[channel & 3] >> 6;
}

static void await_result(void) {
  SLEEP_UNTIL(done);
  done = 0;
}

void check_adc(void) {
  u16 singles[6];
  MSTPCRH &= ~MSTPCRH_MSTP9;

  /* Odd channels at the higher speed. The time includes the handler's. */
  for (u8 channel = 0; channel < 6; channel++) {
    ADCSR = ADCSR_ADIE | (channel & 1 ? ADCSR_CKS : 0) | channel;
    stopwatch_start();
    ADCSR |= ADCSR_ADST;
    await_result();
    u16 states = stopwatch();
    if (channel & 1) CHECK_RANGE(states, 131, 134 + 110);
    else CHECK_RANGE(states, 259, 266 + 110);
    note_number(singles[channel] = result(channel));
  }

  ADCSR = ADCSR_ADIE | ADCSR_SCAN | 3;
  ADCSR |= ADCSR_ADST;
  await_result();
  for (u8 channel = 0; channel < 4; channel++) CHECK_EQUAL(result(channel), singles[channel]);

  ADCSR = ADCSR_ADIE | 4;
  ADCR = ADCR_RESERVED | BY_TIMER;
  TCNT_0 = 0;
  TCSR_0 = TCSR_0_ADTE;
  TCR_0 = 1;
  await_result();
  TCR_0 = 0;
  CHECK_EQUAL(result(4), singles[4]);

  ADCSR = ADCSR_ADIE | 5;
  ADCR = ADCR_RESERVED | BY_PIN;
  P9DR = 0xFF;
  P9DDR = P9DDR_P90DDR;
  P9DR = ~P9DR_P90DR;
  await_result();
  CHECK_EQUAL(result(5), singles[5]);
  P9DDR = 0;
  disable_interrupts();
}
