/* Three timers interrupt a busy main loop 70,000 times a second between them, for 20 seconds. */
#include "h8s.h"
#include "runtime.h"

static volatile u32 compares, fast, slow, work;

INTERRUPT(OCIA) {
  CLEAR_FLAG(TCSR, TCSR_OCFA);
  compares++;
}

INTERRUPT(CMIA0) {
  CLEAR_FLAG(TCSR_0, TCSR_0_CMFA);
  fast++;
}

INTERRUPT(CMIA1) {
  CLEAR_FLAG(TCSR_1, TCSR_1_CMFA);
  slow++;
}

int main(void) {
  MSTPCRH &= ~(MSTPCRH_MSTP13 | MSTPCRH_MSTP12);
  /* Every 400, 400 and 500 states, on a clock of φ/8, φ/8 and φ/2. */
  TCORA_0 = TCORA_1 = 49;
  TCR_0 = TCR_0_CMIEA | 1 << TCR_0_CCLR_SHIFT | 1;
  TCR_1 = TCR_1_CMIEA | 1 << TCR_1_CCLR_SHIFT | 1;
  OCRA = 249;
  TCSR = TCSR_CCLRA;
  FRC = 0;
  TIER |= TIER_OCIAE;
  enable_interrupts();
  while (compares < 400000) work = work * 5 + 1;
  disable_interrupts();
  serial_open(BAUD(38400));
  /* To the nearest hundred, since the timers neither start nor stop together. */
  print_decimal((compares + fast + slow + 50) / 100 * 100);
  return 0;
}
