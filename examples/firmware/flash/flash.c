/* All of this runs from RAM, because the flash cannot be read during a pulse. The waits are those of table 22.12. */
#include "flash.h"
#include "h8s.h"

enum { EARLY_TRIES = 6, MOST_PROGRAM_TRIES = 1000, MOST_ERASE_TRIES = 120 };
enum Pulse { ADDITIONAL, EARLY, LATE };

/* If the program runs away during a pulse, a reset ends the pulse: after 1.6 ms with CKS = 1, or 52 ms with 4. */
#define GUARD(cks) WRITE_TCSR(WDT0_PASSWORD, WDT0_TCSR_WT_IT | WDT0_TCSR_TME | WDT0_TCSR_RST_NMI | (cks))
#define UNGUARD(cks) WRITE_TCSR(WDT0_PASSWORD, WDT0_TCSR_WT_IT | (cks))

#define PULSE(bit, microseconds) \
  do { \
    FLMCR1 |= bit; \
    DELAY_US(microseconds); \
    FLMCR1 &= ~bit; \
  } while (0)

static IN_RAM void unlock(void) {
  STCR |= STCR_FLSHE;
  FLMCR1 |= FLMCR1_SWE;
  DELAY_US(1);
}

static IN_RAM void lock(void) {
  FLMCR1 &= ~FLMCR1_SWE;
  DELAY_US(100);
  STCR &= ~STCR_FLSHE;
}

static IN_RAM u16 verify_word(volatile u8 *address) {
  *address = 0xFF;
  DELAY_US(2);
  return *(volatile u16 *)address;
}

static IN_RAM void program_once(volatile u8 *line, const u8 *data, enum Pulse pulse) {
  for (u8 n = 0; n < LINE_BYTES; n++) line[n] = data[n];
  GUARD(1);
  FLMCR2 |= FLMCR2_PSU;
  DELAY_US(50);
  if (pulse == ADDITIONAL) PULSE(FLMCR1_P, 9); /* Setting and clearing P take most of another microsecond. */
  else if (pulse == EARLY) PULSE(FLMCR1_P, 29);
  else PULSE(FLMCR1_P, 199);
  DELAY_US(5);
  FLMCR2 &= ~FLMCR2_PSU;
  DELAY_US(5);
  UNGUARD(1);
}

IN_RAM u8 flash_program(volatile u8 *line, const u8 *data) {
  /* A 0 in `again` is a cell that has yet to take, and in `additional` one that has just taken. */
  u8 again[LINE_BYTES], additional[LINE_BYTES], good = 0;
  for (u8 n = 0; n < LINE_BYTES; n++) again[n] = data[n];
  unlock();
  for (u16 try = 1; !good && try <= MOST_PROGRAM_TRIES; try++) {
    program_once(line, again, try <= EARLY_TRIES ? EARLY : LATE);
    FLMCR1 |= FLMCR1_PV;
    DELAY_US(4);
    good = 1;
    u16 word = 0;
    for (u8 n = 0; n < LINE_BYTES; n++) {
      if (!(n & 1)) word = verify_word(line + n);
      u8 cells = n & 1 ? word : word >> 8;
      if (cells != data[n]) good = 0;
      additional[n] = again[n] | cells;
      again[n] = data[n] | ~cells;
    }
    FLMCR1 &= ~FLMCR1_PV;
    DELAY_US(2);
    if (try <= EARLY_TRIES) program_once(line, additional, ADDITIONAL);
  }
  lock();
  return good;
}

IN_RAM u8 flash_erase(u8 ebr2, volatile u8 *start, u16 length) {
  u8 good = 0;
  unlock();
  EBR2 = ebr2;
  for (u8 try = 1; !good && try <= MOST_ERASE_TRIES; try++) {
    GUARD(4);
    FLMCR2 |= FLMCR2_ESU;
    DELAY_US(100);
    PULSE(FLMCR1_E, 10000);
    DELAY_US(10);
    FLMCR2 &= ~FLMCR2_ESU;
    DELAY_US(10);
    UNGUARD(4);
    FLMCR1 |= FLMCR1_EV;
    DELAY_US(20);
    good = 1;
    for (u16 n = 0; good && n < length; n += 2) good = verify_word(start + n) == 0xFFFF;
    FLMCR1 &= ~FLMCR1_EV;
    DELAY_US(4);
  }
  lock();
  return good;
}
