#include "units.h"

/* Every channel's TCR and TCSR has these in the same places. */
enum {
  CLEAR_ON_A = FIELD(TCR_0_CCLR, 1),
  CASCADE = 4,
  RISING_EDGES = 5,
  TOGGLE_ON_A = 3,
  HIGH_FROM_A_TO_B = 6,
};

static volatile u8 count0, count_y, count_b, captured;

INTERRUPT(CMIA0) {
  CLEAR_FLAG(TCSR_0, TCSR_0_CMFA);
  count0++;
}

INTERRUPT(CMIAY) {
  CLEAR_FLAG(TCSR_Y, TCSR_Y_CMFA);
  count_y++;
}

INTERRUPT(CMIA_AB) {
  CLEAR_FLAG(TCSR_B, TCSR_B_CMFA);
  count_b++;
}

INTERRUPT(ICIA_A) {
  CLEAR_FLAG(TCSR_A, TCSR_A_ICF);
  captured = 1;
}

/* All six channels at once, each with a waveform of its own. */
static void check_outputs(void) {
  /* 125 counts of φ/8, high for 25. TMR_1 counts those turns, and toggles at every second one. */
  TCORA_0 = 124, TCORB_0 = 24, TCSR_0 = HIGH_FROM_A_TO_B;
  TCORA_1 = 1, TCSR_1 = TCSR_1 | TOGGLE_ON_A, TCR_1 = CLEAR_ON_A | CASCADE;
  /* TMR_X toggles after 200 counts of φ, and TMR_Y after 150 of φ/4. */
  TCRXY = TCRXY_IOEY;
  TCONRS = 0;
  TCORA_X = 199, TCSR_X = TOGGLE_ON_A, TCR_X = CLEAR_ON_A | 1;
  TCONRS = TCONRS_TMRX_Y;
  TCORA_Y = 149, TCSR_Y = TOGGLE_ON_A, TCR_Y = TCR_Y_CMIEA | CLEAR_ON_A | 1;
  /* TMR_A toggles after 150 counts of φ/2, and TMR_B after 5 of φ/256. */
  TCORA_A = 149, TCSR_A = TOGGLE_ON_A, TCR_A = CLEAR_ON_A | 2;
  TCORA_B = 4, TCSR_B = TOGGLE_ON_A, TCR_B = TCR_B_CMIEA | CLEAR_ON_A | 2;
  TCR_0 = TCR_0_CMIEA | CLEAR_ON_A | 1;

  SLEEP_UNTIL(count0 == 20);
  disable_interrupts();
  TCR_0 = 0, TCR_1 = 0, TCR_Y = 0, TCR_A = 0, TCR_B = 0;
  TCONRS = 0;
  TCR_X = 0;
  CHECK_EQUAL(count_y, 20000 / 600);
  CHECK_EQUAL(count_b, 20000 / 1280);
}

/* TMR_0 and TMR_1 as one 16-bit counter on φ/8, and then TMR_0 on its own input. */
static void check_counting(void) {
  volatile u16 *both = (volatile u16 *)H8S_IO(0xFFD0);
  *both = 0;
  TCR_0 = CASCADE, TCR_1 = 1;
  DELAY_STATES(8000);
  CHECK_RANGE(*both, 1000, 1004);
  TCR_0 = 0, TCR_1 = 0;

  P4DR = 0;
  P4DDR = P4DDR_P40DDR;
  TCNT_0 = 0;
  TCR_0 = RISING_EDGES;
  for (u8 edge = 0; edge < 14; edge++) P4DR ^= P4DR_P40DR;
  CHECK_EQUAL(TCNT_0, 7);
  TCR_0 = 0;
  P4DDR = 0;
}

/* TMR_A measures a pulse on TMIA in counts of φ/4. */
static void check_capture(void) {
  PFODR = 0;
  PFDDR = PFDDR_PF0DDR;
  TCR_A = 3;
  TCSR_B = TCSR_B_ICIE;
  TCRAB |= TCRAB_ICST;
  PFODR = PFODR_PF0ODR;
  DELAY_STATES(600);
  PFODR = 0;
  SLEEP_UNTIL(captured);
  CHECK_RANGE((u8)(TICRF_A - TICRR_A), 150, 156);
  disable_interrupts();
  TCR_A = 0;
  PFDDR = 0;
}

void check_tmr(void) {
  MSTPCRH &= ~(MSTPCRH_MSTP12 | MSTPCRH_MSTP8);
  MSTPCRL &= ~MSTPCRL_MSTP1;
  check_outputs();
  note("waves");
  check_counting();
  check_capture();
}
