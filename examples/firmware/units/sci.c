#include "units.h"

/* 9600 bit/s with seven data bits, even parity and two stop bits: a frame is 11 x 32 x 33 states (manual 12.3.9). */
static void check_asynchronous(void) {
  SMR_1 = SMR_1_CHR | SMR_1_PE | SMR_1_STOP;
  BRR_1 = 32;
  DELAY_STATES(32 * 33);
  SCR_1 = SCR_1_TE;
  print(" 7");
  while (!(SSR_1 & SSR_1_TDRE)) continue;
  stopwatch_start();
  print("E2");
  while (!(SSR_1 & SSR_1_TDRE)) continue;
  CHECK_RANGE(stopwatch(), 2 * 11616 - 20, 2 * 11616 + 20);
  serial_close();
}

/* 250 kbit/s on the other set of pins, top bit first. Returns what came in meanwhile. */
static u16 exchange_synchronous(u16 word) {
  SPSR = SPSR_SPS1;
  SMR_1 = SMR_1_CA;
  SCMR_1 |= SCMR_1_SDIR;
  BRR_1 = 9;
  DELAY_STATES(40);
  SCR_1 = SCR_1_TE | SCR_1_RE;
  serial_put(word >> 8);
  u16 reply = (u16)serial_get() << 8;
  serial_put(word);
  reply |= serial_get();
  /* This order keeps SCK high as it becomes a port pin (manual 12.8.7). */
  SCR_1 = 0;
  SCR_1 = SCR_1_CKE1;
  SMR_1 = 0;
  SCR_1 = 0;
  SCMR_1 &= ~SCMR_1_SDIR;
  SPSR = 0;
  return reply;
}

void check_sci(void) {
  serial_close();
  check_asynchronous();
  u16 reply = exchange_synchronous(0xC51A);
  serial_open(BAUD(38400));
  print(" ");
  print_hex(reply, 4);
}
