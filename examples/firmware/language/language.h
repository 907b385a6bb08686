/* C that gives the same results wherever it is compiled, whatever the size of int and the byte order. */
#include "check.h"

/* A repeatable stream of numbers, rich in the edges of each width. */
u32 next_value(void);
/* Adds a result to the digest. */
void mix(u32 value);
/* Returns the digest, and starts both it and the stream afresh. */
u32 digest(void);

void arithmetic8(void);
void arithmetic16(void);
void arithmetic32(void);
void arithmetic64(void);
void bit_fields(void);
void switches(void);
void recursion(void);
void varargs(void);
void structures(void);
