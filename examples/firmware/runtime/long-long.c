/* The 64-bit operations that GCC leaves to a library. They work on halves, so as not to call themselves. */
#include "runtime.h"

typedef unsigned long long u64;
typedef long long s64;
typedef union {
  u64 whole;
  struct {
    u32 high, low;
  } half;
} Pair;

#define HIGH(value) (((Pair){.whole = (value)}).half.high)
#define LOW(value) (((Pair){.whole = (value)}).half.low)

static u64 join(u32 high, u32 low) {
  Pair pair;
  pair.half.high = high;
  pair.half.low = low;
  return pair.whole;
}

u64 __ashldi3(u64 value, int count) {
  if (count >= 32) return join(LOW(value) << (count - 32), 0);
  return count ? join(HIGH(value) << count | LOW(value) >> (32 - count), LOW(value) << count) : value;
}

u64 __lshrdi3(u64 value, int count) {
  if (count >= 32) return join(0, HIGH(value) >> (count - 32));
  return count ? join(HIGH(value) >> count, LOW(value) >> count | HIGH(value) << (32 - count)) : value;
}

u64 __ashrdi3(u64 value, int count) {
  return (s32)HIGH(value) < 0 ? ~__lshrdi3(~value, count) : __lshrdi3(value, count);
}

u64 __negdi2(u64 value) {
  return join(~HIGH(value) + (LOW(value) == 0), -LOW(value));
}

/* 0, 1 or 2 for less, equal or greater. The result fills ER0. */
s32 __ucmpdi2(u64 a, u64 b) {
  if (HIGH(a) != HIGH(b)) return HIGH(a) < HIGH(b) ? 0 : 2;
  return LOW(a) < LOW(b) ? 0 : LOW(a) > LOW(b) ? 2 : 1;
}

s32 __cmpdi2(u64 a, u64 b) {
  return __ucmpdi2(join(HIGH(a) ^ 0x80000000, LOW(a)), join(HIGH(b) ^ 0x80000000, LOW(b)));
}

u64 __muldi3(u64 a, u64 b) {
  u32 a1 = LOW(a) >> 16, a0 = (u16)LOW(a), b1 = LOW(b) >> 16, b0 = (u16)LOW(b);
  u32 low = a0 * b0;
  u32 middle = a1 * b0 + (low >> 16);
  u32 other = a0 * b1 + (u16)middle;
  u32 high = a1 * b1 + (middle >> 16) + (other >> 16);
  return join(high + HIGH(a) * LOW(b) + LOW(a) * HIGH(b), other << 16 | (u16)low);
}

static u64 divide(u64 dividend, u64 divisor, u64 *remainder) {
  u64 rest = 0;
  for (u8 bit = 0; bit < 64; bit++) {
    rest = __ashldi3(rest, 1) | HIGH(dividend) >> 31;
    dividend = __ashldi3(dividend, 1);
    if (__ucmpdi2(rest, divisor) == 0) continue;
    rest -= divisor;
    dividend |= 1;
  }
  *remainder = rest;
  return dividend;
}

u64 __udivdi3(u64 a, u64 b) {
  u64 remainder;
  return divide(a, b, &remainder);
}

u64 __umoddi3(u64 a, u64 b) {
  u64 remainder;
  divide(a, b, &remainder);
  return remainder;
}

/* Negates `value` if `sign` is negative. */
static u64 signed_as(u64 value, u64 sign) {
  return (s32)HIGH(sign) < 0 ? __negdi2(value) : value;
}

s64 __divdi3(u64 a, u64 b) {
  return signed_as(__udivdi3(signed_as(a, a), signed_as(b, b)), a ^ b);
}

s64 __moddi3(u64 a, u64 b) {
  return signed_as(__umoddi3(signed_as(a, a), signed_as(b, b)), a);
}
