/* Multiplication and division, partly in library calls: an FIR filter, a control loop and a square root. */
#include "workload.h"

#define TAPS 32

static s16 taps[TAPS], history[2 * TAPS];

static s16 fir(const s16 *samples) {
  s32 sum = 0;
  for (u8 n = 0; n < TAPS; n++) sum += (s32)taps[n] * samples[n];
  return sum >> 14;
}

static u16 square_root(u32 value) {
  u32 root = value / 512 + 1;
  for (u8 step = 0; step < 5; step++) root = (root + value / root + 1) / 2;
  return root;
}

u32 workload(void) {
  u16 seed = 11;
  s32 integral = 0, plant = 0, previous = 0;
  u32 total = 0;
  for (u8 n = 0; n < TAPS; n++) taps[n] = (s16)(random16(&seed) % 1500) - 400;
  for (u32 time = 0; time < 1800000; time++) {
    u8 place = time % TAPS;
    history[place] = history[place + TAPS] = random16(&seed) % 1000;
    s32 error = fir(history + place) - plant;
    integral += error;
    if (integral > 20000) integral = 20000;
    if (integral < -20000) integral = -20000;
    plant += (error * 300 + integral * 11 + (error - previous) * 70) / 1000;
    previous = error;
    total = total * 33 + square_root(error * error + plant * plant);
  }
  return total;
}
