#include "units.h"

static volatile u8 overflows, nmis;
static volatile u16 stamps[4];

static void overflowed(void) {
  stamps[overflows++] = FRC;
}

INTERRUPT(WOVI0) {
  WRITE_TCSR(WDT0_PASSWORD, WDT0_TCSR & ~WDT0_TCSR_OVF);
  overflowed();
}

INTERRUPT(WOVI1) {
  WRITE_TCSR(WDT1_PASSWORD, WDT1_TCSR & ~WDT1_TCSR_OVF);
  overflowed();
}

INTERRUPT(NMI) {
  WRITE_TCSR(WDT0_PASSWORD, WDT0_TCSR & WDT0_TCSR_WT_IT);
  nmis++;
}

/* The time between two overflows in interval mode, in counts of φ/8. */
static u16 interval(volatile u16 *password, u8 clock) {
  overflows = 0;
  WRITE_TCSR(*password, WDT0_TCSR_TME | clock);
  SLEEP_UNTIL(overflows == 2);
  disable_interrupts();
  WRITE_TCSR(*password, clock);
  WRITE_TCSR(*password, 0);
  return stamps[1] - stamps[0];
}

void check_wdt(void) {
  TCR = FIELD(TCR_CKS, 1);
  CHECK_EQUAL(interval(&WDT0_PASSWORD, 1), 256ul * 64 / 8);
  CHECK_EQUAL(interval(&WDT1_PASSWORD, 2), 256ul * 128 / 8);
  LPWRCR = LPWRCR_EXCLE;
  /* 256 counts of φSUB/2 are 15.625 ms. */
  CHECK_RANGE(interval(&WDT1_PASSWORD, WDT1_TCSR_PSS), 19531, 19532);

  /* A watchdog of 512 states stays quiet while it is fed, and then gives an NMI, which no mask keeps out. */
  WRITE_TCSR(WDT0_PASSWORD, WDT0_TCSR_WT_IT | WDT0_TCSR_TME);
  for (u8 meal = 0; meal < 10; meal++) {
    DELAY_STATES(450);
    WRITE_TCNT(WDT0_PASSWORD, 0);
  }
  CHECK_EQUAL(nmis, 0);
  DELAY_STATES(520);
  CHECK_EQUAL(nmis, 1);
  WRITE_TCSR(WDT0_PASSWORD, 0);
}
