/* Three long sums share the CPU. None of them yields, so any register lost in a switch spoils a result. */
#include "kernel.h"

static u32 results[3];

static void count_primes(void) {
  for (u16 n = 2; n < 3000; n++) {
    u16 divisor = 2;
    while (divisor * divisor <= n && n % divisor) divisor++;
    if (divisor * divisor > n) results[0]++;
  }
}

/* The CRC-32 of the bytes 0 to 255, eight times over. */
static void crc(void) {
  u32 value = 0xFFFFFFFF;
  for (u16 n = 0; n < 2048; n++) {
    value ^= (u8)n;
    for (u8 bit = 0; bit < 8; bit++) value = value >> 1 ^ (value & 1 ? 0xEDB88320 : 0);
  }
  results[1] = ~value;
}

/* The steps that 1 to 300 take in all to come down to 1. */
static void collatz(void) {
  for (u16 start = 1; start <= 300; start++)
    for (u32 n = start; n != 1; results[2]++) n = n & 1 ? 3 * n + 1 : n / 2;
}

int main(void) {
  static const char *const names[] = {"primes ", "crc ", "collatz "};
  task_start(count_primes);
  task_start(crc);
  task_start(collatz);
  tasks_run();

  serial_open(BAUD(38400));
  for (u8 n = 0; n < 3; n++) {
    print(names[n]);
    print_decimal(results[n]);
    print(" in ");
    print_decimal(task_turns(n + 1));
    print(" turns\n");
  }
  return 0;
}
