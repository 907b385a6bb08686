/* Logs a sample at each tick of a timer. It has one bug, for a debugger to find: `limit` changes by itself. */
#include "h8s.h"
#include "runtime.h"

#define SAMPLES 8

struct {
  u16 samples[SAMPLES];
  u16 limit;
} log = {.limit = 1000};

static volatile u16 ticks;
static u8 next;

INTERRUPT(OCIA) {
  CLEAR_FLAG(TCSR, TCSR_OCFA);
  ticks++;
}

/* A tick every millisecond: the free-running timer counts every second state. */
static void start_timer(void) {
  MSTPCRH &= ~MSTPCRH_MSTP13;
  OCRA = CLOCK_HZ / 2000 - 1;
  TCSR = TCSR_CCLRA;
  TIER = TIER_OCIAE;
}

static u16 measure(u16 tick) {
  u16 sample = 3 * tick;
  return sample + 1;
}

static void store(u16 sample) {
  log.samples[next] = sample;
  if (next++ == SAMPLES) next = 0;
}

static void report(void) {
  print("limit ");
  print_decimal(log.limit);
  print("\n");
}

int main(void) {
  serial_open(BAUD(38400));
  start_timer();
  for (u16 tick = 1; tick <= 12; tick++) {
    SLEEP_UNTIL(ticks >= tick);
    u16 sample = measure(tick);
    store(sample);
  }
  report();
  TIER = 0;
  for (;;) cpu_sleep();
}
