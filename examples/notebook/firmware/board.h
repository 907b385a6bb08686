/* The chip, the wiring, and what every file needs. ../notebook.yaml has the other end of each wire. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>

#include "h8s.h"
#include "runtime.h"

/* Port 2: LEDs, lit while high. */
#define P2_POWER_LED 0x01
#define P2_CHARGE_LED 0x02
#define P2_CAPS_LOCK_LED 0x04

/* P44 is TMO1, and P62 is FTIA. */
#define P4_FAN 0x10
#define P6_TACHOMETER 0x04

/* The key matrix is driven by ports E and F, and sensed on the rest of port 6. */
#define P6_SENSE (0xFF & ~P6_TACHOMETER)

/* IIC_0. */
#define P5_SCL 0x04
#define P9_SDA 0x80

/* IRQ0, low while the lid is closed. IRQ1 on P91 is a second input for LPCPD, since the LPC cannot end a standby. */
#define P9_LID_OPEN 0x04

/* The clocks of PS/2 channels 0 and 1, which are also KIN10 and KIN12. KIN8 has nothing on it. */
#define PA_SPARE 0x01
#define PA_KEYBOARD_CLOCK 0x04
#define PA_MOUSE_CLOCK 0x10

/* Port C: open-drain outputs to the PC, active low. */
#define PC_WAKE 0x01
#define PC_CPU_RESET 0x02

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

static inline u8 mask_interrupts(void) {
  u8 ccr;
  __asm__ volatile("stc ccr,%X0\n\torc #0x80,ccr" : "=r"(ccr) : : "memory", "cc");
  return ccr;
}

static inline void restore_interrupts(u8 ccr) {
  __asm__ volatile("ldc %X0,ccr" : : "r"(ccr) : "memory", "cc");
}

/* For data that a handler also changes, and for clearing the flag or enable bit of a live interrupt (manual 5.8.1). */
#define ATOMIC(statements) \
  do { \
    u8 saved_ccr = mask_interrupts(); \
    statements; \
    restore_interrupts(saved_ccr); \
  } while (0)

static inline void set_led(u8 led, bool lit) {
  P2DR = lit ? P2DR | led : P2DR & ~led;
}

#endif
