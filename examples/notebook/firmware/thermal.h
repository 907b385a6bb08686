/* Reads an LM75, and decides how much cooling is needed. */
#ifndef THERMAL_H
#define THERMAL_H

#include "board.h"

void thermal_poll(void);
/* In per cent of the fan's power. */
u8 thermal_demand(void);

#endif
