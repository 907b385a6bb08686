/* The built-in keyboard's switches: scanning, debouncing and ghosts. */
#ifndef MATRIX_H
#define MATRIX_H

#include "board.h"

#define DRIVE_LINES 16
#define SENSE_LINES 7
#define SCAN_MILLISECONDS 8

/* Each key in scan code set 2, or 0 where there is none. */
extern const u16 keymap[DRIVE_LINES][SENSE_LINES];

/* Whether all keys are up, and the next will interrupt. */
bool matrix_idle(void);

void matrix_start(void);
void matrix_task(void);

#endif
