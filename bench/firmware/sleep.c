/* Sleeps for ever, and counts an interrupt every 10 ms. It prints the count of minutes as each ends. */
#include "h8s.h"
#include "runtime.h"

static volatile u16 ticks;

INTERRUPT(OCIA) {
  CLEAR_FLAG(TCSR, TCSR_OCFA);
  ticks++;
}

int main(void) {
  MSTPCRH &= ~MSTPCRH_MSTP13;
  OCRA = CLOCK_HZ / 2 / 100 - 1;
  TCSR = TCSR_CCLRA;
  TIER |= TIER_OCIAE;
  serial_open(BAUD(38400));
  for (u16 minutes = 1;; minutes++) {
    SLEEP_UNTIL(ticks >= 6000);
    ticks = 0;
    print_decimal(minutes);
    serial_put('\n');
  }
}
