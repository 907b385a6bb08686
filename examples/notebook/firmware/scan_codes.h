/* Scan code set 2, in which both keyboards speak, and its translation to set 1. */
#ifndef SCAN_CODES_H
#define SCAN_CODES_H

#include "board.h"

#define PREFIX_EXTENDED 0xE0
#define PREFIX_PAUSE 0xE1
#define PREFIX_BREAK 0xF0

/* A key is its code, with this added if the code needs PREFIX_EXTENDED. */
#define EXTENDED 0x100

/* Bytes that are no key's code stay as they are. */
u8 to_set_1(u8 code);

#endif
