#include "runtime.h"

void print(const char *text) {
  while (*text) serial_put(*text++);
}

void print_hex(u32 value, u8 digits) {
  while (digits--) serial_put("0123456789ABCDEF"[(value >> (4 * digits)) & 15]);
}

void print_decimal(u32 value) {
  if (value >= 10) print_decimal(value / 10);
  serial_put('0' + value % 10);
}
