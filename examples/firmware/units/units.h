#include "check.h"
#include "h8s.h"

/* A field's value in its place. */
#define FIELD(name, value) ((value) << name##_SHIFT)

/* The FRT as a stopwatch, on φ/2. It reads in states, up to 131070. */
#define stopwatch_start() (TCR = 0, TCSR = 0, FRC = 0)
#define stopwatch() (2ul * FRC)

void check_system(void);
void check_ports(void);
void check_intc(void);
void check_frt(void);
void check_tmr(void);
void check_pwm(void);
void check_adc(void);
void check_sci(void);
void check_wdt(void);
