/*
 * While all keys are up, every drive line is low and a key interrupts through its key-sense input. From then on the
 * matrix is scanned until they are all up again. A key has moved when two scans in a row say so, which outlasts 8 ms of
 * bounce.
 */
#include "matrix.h"

#include "keyboard.h"
#include "power.h"
#include "tasks.h"

#define SETTLE_MICROSECONDS 2

/* By drive line, with the bits of port 6: the contacts that were closed in a scan, and the keys reported as down. */
static u8 latest[DRIVE_LINES], before[DRIVE_LINES], down[DRIVE_LINES];

INTERRUPT(IRQ6) {
  IER &= ~IER_IRQ6E;
  task_wake(TASK_MATRIX);
}

/* The lines are open drain, so two keys on one sense line short nothing. */
static inline __attribute__((always_inline)) bool scan_port(volatile u8 *port, u8 first) {
  u8 busy = 0;
  for (u8 bit = 1, line = first; bit; bit <<= 1, line++) {
    *port = ~bit;
    DELAY_US(SETTLE_MICROSECONDS);
    busy |= before[line] = latest[line];
    busy |= latest[line] = ~P6DR & P6_SENSE;
  }
  *port = 0xFF;
  return busy;
}

/* Returns whether any contact was closed in this scan or the one before. */
static bool scan(void) {
  PFODR = 0xFF;
  bool busy = scan_port(&PEODR, 0);
  return scan_port(&PFODR, 8) || busy;
}

/* With no diodes, three keys at the corners of a rectangle look like four, and nothing tells which is the ghost. */
static u8 ambiguous_keys(u8 line) {
  u8 ambiguous = 0;
  for (u8 other = 0; other < DRIVE_LINES; other++) {
    u8 shared = latest[line] & (latest[other] | before[other]);
    if (other != line && shared & (shared - 1)) ambiguous |= shared;
  }
  return ambiguous;
}

/* A move that finds the buffer full stays unreported, and is tried again after the next scan. */
static void report(u8 line, u8 moved) {
  const u16 *key = keymap[line];
  for (u8 bit = 1; bit; bit <<= 1) {
    if (!(bit & P6_SENSE)) continue;
    if (moved & bit && *key && keyboard_key_moved(*key, !(down[line] & bit))) down[line] ^= bit;
    key++;
  }
}

static void wait_for_key(void) {
  PEODR = 0;
  PFODR = 0;
  /* The input is sensed by level, so a key that has just gone down sets the flag again. */
  CLEAR_FLAG(ISR, ISR_IRQ6F);
  ATOMIC(IER |= IER_IRQ6E);
}

void matrix_task(void) {
  bool busy = scan();
  for (u8 line = 0; line < DRIVE_LINES; line++) {
    if (latest[line] == down[line]) continue;
    u8 moved = (latest[line] ^ down[line]) & (before[line] ^ down[line]);
    if (moved & latest[line]) {
      moved &= ~(ambiguous_keys(line) & ~down[line]);
      power_wake_host();
    }
    if (moved) report(line, moved);
    if (latest[line] != down[line]) busy = true;
  }
  keyboard_after_scan();
  if (busy) alarm_set(TASK_MATRIX, MILLISECONDS(SCAN_MILLISECONDS));
  else wait_for_key();
}

bool matrix_idle(void) {
  return IER & IER_IRQ6E;
}

void matrix_start(void) {
  PENOCR = 0xFF;
  PFNOCR = 0xFF;
  PEDDR = 0xFF;
  PFDDR = 0xFF;
  KMPCR = 0xFF;
  KMIMR = (u8)~P6_SENSE;
  wait_for_key();
}
