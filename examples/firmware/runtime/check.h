/* For firmware that checks itself. Each stage prints a line such as "frt: ok". */
#ifndef CHECK_H
#define CHECK_H

#include "runtime.h"

void stage_begin(const char *name);
void stage_end(void);
#define STAGE(name, function) (stage_begin(name), function(), stage_end())

/* Adds a word to the line and waits until it is out, so that an observer knows how far the stage has come. */
void note(const char *word);
void note_number(u32 value);

void check_range(u32 value, u32 least, u32 most, u16 line);
void check_equal(u32 value, u32 wanted, u16 line);
#define CHECK_RANGE(value, least, most) check_range(value, least, most, __LINE__)
#define CHECK_EQUAL(value, wanted) check_equal(value, wanted, __LINE__)
#define CHECK(condition) CHECK_EQUAL(!!(condition), 1)

#endif
