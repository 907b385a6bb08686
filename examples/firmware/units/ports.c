#include "units.h"

/* P84 and P85 carry the console, and P96 can only be the clock output. */
static void set_directions(u8 outputs) {
  P1DDR = outputs, P2DDR = outputs, P3DDR = outputs, P4DDR = outputs, P6DDR = outputs;
  P5DDR = outputs & 0x07, P8DDR = outputs & 0x0F, P9DDR = outputs & 0xBF;
  PADDR = outputs, PBDDR = outputs, PCDDR = outputs, PDDDR = outputs;
  PEDDR = outputs, PFDDR = outputs, PGDDR = outputs;
}

void check_ports(void) {
  P1DR = 0x1E, P2DR = 0x2D, P3DR = 0x3C, P4DR = 0x4B, P5DR = 0xFD, P6DR = 0x69, P8DR = 0x87, P9DR = 0x96;
  PAODR = 0xA5, PBODR = 0xB4, PCODR = 0xC3, PDODR = 0xD2, PEODR = 0xE1, PFODR = 0xF0, PGODR = 0x0F;
  set_directions(0xFF);
  CHECK_EQUAL(P1DR, 0x1E);
  CHECK_EQUAL(PAPIN, 0xA5);
  CHECK_EQUAL(PBPIN, 0xB4);
  CHECK_EQUAL(PCPIN, 0xC3);
  CHECK_EQUAL(PDPIN, 0xD2);
  CHECK_EQUAL(PEPIN, 0xE1);
  CHECK_EQUAL(PFPIN, 0xF0);
  CHECK_EQUAL(PGPIN, 0x0F);
  note("driven");

  PCNOCR = 0xFF;
  note("open-drain");
  PCNOCR = 0;

  /* With DDR at 0, a 1 in PCR or ODR is a pull-up. */
  set_directions(0);
  P1PCR = 0x0F;
  note("pulled");
  note_number(P3DR);
  P1PCR = 0;
}
