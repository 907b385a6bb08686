/* Hands over the result: as text, or on MAME in ER0, with a mark in ER1 for its script to see. */
#include "workload.h"

#if defined MAME
int main(void) {
  __asm__ volatile("mov.l %0,er0\n\tmov.l #0x600DCAFE,er1" : : "r"(workload()) : "er0", "er1");
  for (;;) continue;
}
#elif defined __H8300S__
void serial_open(u8 brr);
void print_decimal(u32 value);

int main(void) {
  u32 result = workload();
  serial_open(0);
  print_decimal(result);
  return 0;
}
#else
#include <stdio.h>

int main(void) {
  printf("%u", workload());
}
#endif
