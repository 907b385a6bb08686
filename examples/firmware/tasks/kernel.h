/* A pre-emptive round-robin task switcher. Port 2 shows which task runs: P20 is main(). */
#include "runtime.h"

/* Adds a task, which ends by returning. There is room for three. */
void task_start(void (*function)(void));
/* Shares the CPU out in turns of 1 ms, and returns once every task has ended. */
void tasks_run(void);
/* How many turns a task has had; the first to be started is number 1. */
u16 task_turns(u8 number);
