/* The lid switch. */
#ifndef LID_H
#define LID_H

#include "board.h"

/* Whether it has stopped bouncing. */
bool lid_idle(void);

void lid_start(void);
void lid_task(void);

#endif
