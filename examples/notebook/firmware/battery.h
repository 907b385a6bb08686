/* Copies a Smart Battery's readings to the EC's address space. */
#ifndef BATTERY_H
#define BATTERY_H

void battery_poll(void);

#endif
