#include "units.h"

static volatile u8 matches, captures, overflows;

INTERRUPT(OCIA) {
  CLEAR_FLAG(TCSR, TCSR_OCFA);
  TOCR ^= TOCR_OLVLA;
  matches++;
}

INTERRUPT(ICIA) {
  CLEAR_FLAG(TCSR, TCSR_ICFA);
  captures++;
}

INTERRUPT(FOVI) {
  CLEAR_FLAG(TCSR, TCSR_OVF);
  overflows++;
}

static void enable_only(u8 sources) {
  disable_interrupts();
  CLEAR_FLAG(TCSR, ~TCSR_CCLRA);
  TIER = sources | 1; /* Bit 0 is reserved. */
}

/* FTOA changes every 500 counts of φ/2. FTOB rises 100 counts into the first turn. */
static void check_compare(void) {
  TOCR = TOCR_OCRS;
  OCRB = 99;
  TOCR = TOCR_OEA | TOCR_OEB | TOCR_OLVLA | TOCR_OLVLB;
  FRC = 0;
  OCRA = 499;
  TCSR = TCSR_CCLRA;
  enable_only(TIER_OCIAE);
  SLEEP_UNTIL(matches == 8);
  CHECK_RANGE(FRC, 1, 99);
  CHECK(TCSR & TCSR_OCFB);
  enable_only(0);
  TOCR = 0;
}

/* With no help from the CPU, FTOA is low for 300 counts of φ/8 and high for 100. */
static void check_addition(void) {
  TCSR = 0;
  TCR = FIELD(TCR_CKS, 1);
  FRC = 0;
  OCRA = 50;
  TOCR = TOCR_ICRS;
  OCRAF = 300;
  OCRAR = 100;
  TOCR = TOCR_OCRAMS | TOCR_OEA;
  while (FRC < 1700) continue;
  CHECK_EQUAL(OCRA, 50 + 4 * 400 + 300);
  TOCR = 0;
}

/* Both edges of a pulse on FTIA are captured, and the first moves on to the buffer. */
static void check_capture(void) {
  P6DR = 0;
  P6DDR = P6DDR_P62DDR | P6DDR_P60DDR;
  TCR = TCR_BUFEA | TCR_IEDGA;
  enable_only(TIER_ICIAE);
  enable_interrupts();
  P6DR = P6DR_P62DR;
  DELAY_STATES(1500);
  P6DR = 0;
  SLEEP_UNTIL(captures == 2);
  u16 width = FRT_ICRA - FRT_ICRC;
  CHECK_RANGE(width, 750, 820);
  note_number(width);
}

static void check_external_clock(void) {
  TCR = FIELD(TCR_CKS, 3);
  FRC = 0xFFFD;
  enable_only(TIER_OVIE);
  for (u8 edge = 0; edge < 10; edge++) P6DR ^= P6DR_P60DR;
  SLEEP_UNTIL(overflows == 1);
  CHECK_EQUAL(FRC, 2);
  enable_only(0);
  P6DDR = 0;
}

void check_frt(void) {
  check_compare();
  note("compared");
  check_addition();
  note("added");
  check_capture();
  check_external_clock();
}
