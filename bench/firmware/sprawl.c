/* Hard on a translator: most of the flash is code, no loop is hot, and both calls and branches go by random data. */
#include "workload.h"

static u16 cells[256], seed = 9;
static u8 flags[64];
static u32 total;

#define HELPER(n) \
  static __attribute__((noinline)) u16 helper##n(u16 x) { \
    if (x & 1u << n) return x + cells[n * 9]; \
    flags[n] ^= x; \
    return x >> 1 ^ n * 771; \
  }
HELPER(0) HELPER(1) HELPER(2) HELPER(3) HELPER(4) HELPER(5) HELPER(6) HELPER(7)

/* The handler's number, in octal, varies its constants and its shape. */
#define N(a, b, c) (0##a##b##c##u)
#define HANDLER(a, b, c) \
  static u16 handler##a##b##c(u16 x) { \
    u16 y = cells[N(a, b, c) & 255]; \
    if (x & 1u << c) y += x ^ N(a, b, c) * 97; \
    else if (y > N(a, b, c) * 150) y -= cells[(u8)(x + b)]; \
    else flags[N(0, b, c)] |= 1 << a; \
    if (flags[N(0, c, b)] & 1 << b) x = helper##c(x + y), flags[N(0, c, b)] += a + 1; \
    switch (x >> (a + b) & 3) { \
      case 0: total += y; break; \
      case 1: y = b & 1 ? y << 2 | c : y >> 3; break; \
      case 2: if ((s16)y < (s16)x) y = helper##b(y); break; \
      default: flags[x & 63] = c & 1 ? y : y >> 8; \
    } \
    cells[(N(a, b, c) * 7 + 3) & 255] = y + x; \
    return c & 2 ? x - y : x ^ y; \
  }
#define NAME(a, b, c) handler##a##b##c,

#define EIGHT(F, a, b) F(a, b, 0) F(a, b, 1) F(a, b, 2) F(a, b, 3) F(a, b, 4) F(a, b, 5) F(a, b, 6) F(a, b, 7)
#define MANY(F, a) \
  EIGHT(F, a, 0) EIGHT(F, a, 1) EIGHT(F, a, 2) EIGHT(F, a, 3) EIGHT(F, a, 4) EIGHT(F, a, 5) EIGHT(F, a, 6) EIGHT(F, a, 7)
#define ALL(F) MANY(F, 0) MANY(F, 1) MANY(F, 2) MANY(F, 3)

ALL(HANDLER)
static u16 (*const HANDLERS[256])(u16) = {ALL(NAME)};

u32 workload(void) {
  u16 x = 0;
  for (u32 event = 0; event < 10000000; event++) {
    x += random16(&seed);
    x = HANDLERS[x >> 8](x);
  }
  return total + x;
}
