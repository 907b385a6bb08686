#include "check.h"
#include "h8s.h"

/* Puts a function above the first 64 KB; programs.json gives the section its address. */
#define UPPER __attribute__((section(".upper"), noinline))

/* Waits for a condition for some 20 ms, so that a missing part does not hang the firmware. Gives whether it came. */
#define AWAIT(condition) \
  ({ \
    u16 patience_ = 20000; \
    while (!(condition) && --patience_) continue; \
    patience_ != 0; \
  })

void note_byte(u8 byte);

void use_serial(void);
void use_iic(void);
void use_ps2(void);
void use_lpc(void);
