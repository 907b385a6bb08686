/* The LPC bus as a whole: set-up, and the host's resets and suspends. */
#ifndef LPC_H
#define LPC_H

void lpc_start(void);
void lpc_task(void);

#endif
