/* The fan: 25 kHz PWM from TMR_1, and its tachometer on the FRT's input capture A. */
#ifndef FAN_H
#define FAN_H

/* Sets the duty from the temperature, the host's wish and the power state. */
void fan_update(void);
/* Starts to measure the speed. */
void fan_poll(void);

void fan_start(void);
void fan_task(void);

#endif
