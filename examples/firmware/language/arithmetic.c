#include "language.h"

typedef unsigned long long u64;
typedef long long s64;

static void mix64(u64 value) {
  mix(value);
  mix(value >> 32);
}

static u64 next64(void) {
  u64 high = next_value();
  return high << 32 | next_value();
}

/* Every operator on a pair of one width. "1u *" keeps a product out of signed int, where it could overflow. */
#define EXERCISE(U, S, bits, rounds, next, put) \
  for (u16 round = 0; round < rounds; round++) { \
    U a = next(), b = next(); \
    u8 count = next_value() % bits; \
    if (round & 1) b >>= count; \
    put((U)(a + b)); \
    put((U)(a - b)); \
    put((U)(1u * a * b)); \
    put((U)(-a)); \
    put((U)((a & b) ^ (~a | 0x5A))); \
    put((U)(1u * a << count)); \
    put((U)(a >> count)); \
    put((S)((S)a >> count)); \
    put((U)(1u * a << 3 | a >> (bits - 3))); \
    put((S)((S)a / 4)); \
    mix((a < b) | (a == b) << 1 | ((S)a < (S)b) << 2 | ((S)a >= 0) << 3 | (a > 100) << 4); \
    if (b == 0) continue; \
    put((U)(a / b)); \
    put((U)(a % b)); \
    if ((S)b == -1) continue; \
    put((S)((S)a / (S)b)); \
    put((S)((S)a % (S)b)); \
  }

void arithmetic8(void) {
  EXERCISE(u8, s8, 8, 200, next_value, mix)
  CHECK_EQUAL(digest(), 0x61F4A21D);
}

void arithmetic16(void) {
  EXERCISE(u16, s16, 16, 200, next_value, mix)
  /* Products twice as wide as their factors. */
  for (u8 round = 0; round < 100; round++) {
    u16 a = next_value(), b = next_value();
    mix((u32)a * b);
    mix((s32)(s16)a * (s16)b);
    mix((s16)((s8)a * (s8)b));
  }
  CHECK_EQUAL(digest(), 0x54C2DE4A);
}

void arithmetic32(void) {
  EXERCISE(u32, s32, 32, 200, next_value, mix)
  CHECK_EQUAL(digest(), 0x91F7DD8B);
}

void arithmetic64(void) {
  EXERCISE(u64, s64, 64, 30, next64, mix64)
  CHECK_EQUAL(digest(), 0xCC3802B6);
}
