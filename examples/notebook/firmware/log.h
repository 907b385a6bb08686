/* Lines of text on SCI_1, at 38400 bit/s. */
#ifndef LOG_H
#define LOG_H

#include "board.h"

/* Knows %d and %s. It never waits: a line that does not fit the buffer is dropped. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
bool log_idle(void);

void log_start(void);
void log_stop(void);

#endif
