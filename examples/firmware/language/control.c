#include "language.h"
#include <stdarg.h>

/* Dense enough for a jump table. */
static u32 dense(u8 code, u32 value) {
  switch (code) {
    case 0: return value + 1;
    case 1: return value - 77;
    case 2: return value << 3;
    case 3: return value >> 5;
    case 4: value ^= 0xA5A5A5A5; /* fall through */
    case 5: return ~value;
    case 6: return value * 9;
    case 8: return value / 10;
    case 9: return value % 1000;
    case 10: return (s8)value;
    case 11: return (s16)value;
    case 12: return value & 0xFF00FF;
    default: return 12345;
  }
}

static u8 sparse(s32 value) {
  switch (value) {
    case -32769: return 1;
    case -128: return 2;
    case -1: return 3;
    case 0: return 4;
    case 0x7F: return 5;
    case 0x8000: return 6;
    case 0x7FFFFFFF: return 7;
    default: return 0;
  }
}

static u32 twice(u32 value) { return 2 * value; }
static u32 half(u32 value) { return value / 2; }
static u32 swap(u32 value) { return value << 16 | value >> 16; }
static u32 (*const actions[])(u32) = {twice, half, swap};

void switches(void) {
  for (u16 round = 0; round < 300; round++) {
    u32 value = next_value();
    mix(dense(round % 15, value));
    mix(sparse(value));
    mix(actions[round % 3](value));
  }
  CHECK_EQUAL(digest(), 0xF5E75BCC);
}

static u16 fibonacci(u8 n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
static u32 factorial(u8 n) { return n ? n * factorial(n - 1) : 1; }

static u16 ackermann(u16 m, u16 n) {
  return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

/* How many ways there are to fill the rest of a board with queens. */
static u16 queens(u8 all, u8 columns, u8 left, u8 right) {
  u16 ways = columns == all;
  for (u8 open = all & ~(columns | left | right); open; open &= open - 1) {
    u8 bit = open & -open;
    ways += queens(all, columns | bit, (left | bit) << 1, (right | bit) >> 1);
  }
  return ways;
}

/* Keeps the compiler from working a call out. */
static volatile u8 zero;

void recursion(void) {
  CHECK_EQUAL(fibonacci(zero + 17), 1597);
  CHECK_EQUAL(factorial(zero + 12), 479001600);
  CHECK_EQUAL(ackermann(zero + 2, 9), 21);
  CHECK_EQUAL(queens(zero + 0xFF, 0, 0, 0), 92);
}

static void mix_arguments(const char *kinds, ...) {
  va_list list;
  va_start(list, kinds);
  for (; *kinds; kinds++) {
    if (*kinds == 'i') mix(va_arg(list, int));
    else if (*kinds == 'l') mix(va_arg(list, u32));
    else if (*kinds == 'q') mix(va_arg(list, unsigned long long) >> 20);
    else mix(*va_arg(list, const char *));
  }
  va_end(list);
}

void varargs(void) {
  for (u8 round = 0; round < 40; round++) {
    u32 a = next_value(), b = next_value();
    mix_arguments("");
    mix_arguments("l", a);
    mix_arguments("iilsqil", (s8)a, (s16)b, a, &"pointer"[round % 7], (unsigned long long)a << 32 | b, (u8)b, b);
  }
  CHECK_EQUAL(digest(), 0xBB28EC34);
}
