/* A tour of the chip that needs no board: where a unit wants an input, the pin's own port drives it. */
#include "units.h"

void check_system(void) {
  CHECK_EQUAL(MDCR & MDCR_MDS, sizeof(void *) == 2 ? 3 : 2);

  /* FLSHE puts EBR2 where SYSCR2 was, and hides the power registers. */
  STCR = STCR_FLSHE;
  CHECK_EQUAL(FLMCR1, FLMCR1_FWE);
  CHECK_EQUAL(EBR2, 0);
  STCR = 0;

  MSTPCRH &= ~MSTPCRH_MSTP13;
  stopwatch_start();
  DELAY_STATES(3000);
  CHECK_RANGE(stopwatch(), 3000, 3040);

  /* A stopped module keeps its count. */
  stopwatch_start();
  MSTPCRH |= MSTPCRH_MSTP13;
  DELAY_STATES(3000);
  MSTPCRH &= ~MSTPCRH_MSTP13;
  CHECK_RANGE(stopwatch(), 2, 40);
}

int main(void) {
  serial_open(BAUD(38400));
  if (!(SYSCR & SYSCR_XRST)) {
    stage_begin("watchdog reset");
    CHECK_EQUAL(WDT0_TCSR & (WDT0_TCSR_OVF | WDT0_TCSR_TME), 0);
    stage_end();
    return 0;
  }
  STAGE("system", check_system);
  STAGE("ports", check_ports);
  STAGE("intc", check_intc);
  STAGE("frt", check_frt);
  STAGE("tmr", check_tmr);
  STAGE("pwm", check_pwm);
  STAGE("adc", check_adc);
  STAGE("sci", check_sci);
  STAGE("wdt", check_wdt);
  serial_close();
  WRITE_TCSR(WDT0_PASSWORD, WDT0_TCSR_WT_IT | WDT0_TCSR_TME | WDT0_TCSR_RST_NMI);
  return 0;
}
