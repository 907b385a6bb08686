/* The serial line of the language checks, when they are compiled for the host. */
#include <stdio.h>

void serial_open(unsigned char brr) { (void)brr; }
void serial_put(unsigned char byte) { putchar(byte); }
void serial_flush(void) {}
