#include "units.h"

/* In 256ths. PW7 is inverted. */
static const u8 duties[8] = {0x40, 0x80, 0xC0, 0x7F, 0x81, 0x01, 0xFF, 0x30};

void check_pwm(void) {
  MSTPCRH &= ~MSTPCRH_MSTP11;
  PCSR = PCSR_PWCKA; /* φ/4 */
  for (u8 channel = 0; channel < 8; channel++) {
    PWSL = 0x20 | channel; /* Bit 5 is reserved. */
    PWDR0 = duties[channel]; /* All eight share one address, and RS picks. */
  }
  for (u8 channel = 0; channel < 8; channel++) {
    PWSL = 0x20 | PWSL_PWCKE | PWSL_PWCKS | channel;
    CHECK_EQUAL(PWDR0, duties[channel]);
  }
  PWDPRA = PWDPRA_OS7;
  PWOERA = 0xFF;
  P1DDR = 0xFF;
  note("on");
  note("off");
  P1DDR = 0;
  PWOERA = 0;
}
