#include "h8s.h"
#include "runtime.h"

void serial_close(void) {
  u8 stcr = STCR;
  serial_flush();
  STCR = stcr & ~STCR_IICE;
  /* TEND is set as the stop bits begin, and there may be two. */
  for (u16 turns = 2 * (BRR_1 + 1); turns; turns--) DELAY_STATES(32);
  STCR = stcr;
  SCR_1 = 0;
}
