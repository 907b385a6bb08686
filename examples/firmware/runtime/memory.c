/* GCC calls these itself, to copy and clear structures. */
#include "runtime.h"

void *memcpy(void *to, const void *from, size_t count) {
  u8 *target = to;
  const u8 *source = from;
  while (count--) *target++ = *source++;
  return to;
}

void *memset(void *to, int value, size_t count) {
  u8 *target = to;
  while (count--) *target++ = value;
  return to;
}

int memcmp(const void *left, const void *right, size_t count) {
  const u8 *a = left, *b = right;
  for (; count; count--, a++, b++)
    if (*a != *b) return *a - *b;
  return 0;
}
