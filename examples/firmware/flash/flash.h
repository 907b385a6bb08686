/* Programs and erases the flash by the manual's algorithms (18.8). Call these with interrupts masked. */
#include "runtime.h"

#define LINE_BYTES 128

/* Programs an erased, aligned line from data in RAM. Returns whether it verified. */
u8 flash_program(volatile u8 *line, const u8 *data);
/* Erases the block that `ebr2` selects, which lies at `start`. Returns whether it verified. */
u8 flash_erase(u8 ebr2, volatile u8 *start, u16 length);
