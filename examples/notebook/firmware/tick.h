/* What happens once a second, by WDT_1 on the subclock; and WDT_0, which resets the chip if that stops. */
#ifndef TICK_H
#define TICK_H

void tick_start(void);
void tick_stop(void);
void tick_task(void);

#endif
