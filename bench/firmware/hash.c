/* Long straight runs of 32-bit arithmetic, with more variables than registers: a hash with the rounds of SHA-256. */
#include "workload.h"

#define RIGHT(x, n) rotate(x, 32 - (n))

static u32 constants[64], schedule[64], state[8];

static void compress(void) {
  u32 a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
  for (int n = 16; n < 64; n++) {
    u32 x = schedule[n - 15], y = schedule[n - 2];
    schedule[n] = schedule[n - 16] + (RIGHT(x, 7) ^ RIGHT(x, 18) ^ x >> 3) + schedule[n - 7] +
                  (RIGHT(y, 17) ^ RIGHT(y, 19) ^ y >> 10);
  }
  for (int n = 0; n < 64; n++) {
    u32 one = h + (RIGHT(e, 6) ^ RIGHT(e, 11) ^ RIGHT(e, 25)) + ((e & f) ^ (~e & g)) + constants[n] + schedule[n];
    u32 two = (RIGHT(a, 2) ^ RIGHT(a, 13) ^ RIGHT(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g, g = f, f = e, e = d + one, d = c, c = b, b = a, a = one + two;
  }
  state[0] += a, state[1] += b, state[2] += c, state[3] += d;
  state[4] += e, state[5] += f, state[6] += g, state[7] += h;
}

u32 workload(void) {
  u16 seed = 3;
  for (int n = 0; n < 128; n++) constants[n / 2] = constants[n / 2] << 16 | random16(&seed);
  for (u32 block = 0; block < 150000; block++) {
    for (int n = 0; n < 16; n++) schedule[n] = state[n & 7] + block + n;
    compress();
  }
  return state[0];
}
