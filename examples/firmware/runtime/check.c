#include "check.h"

/* A failure is printed at the end of its stage, because the serial line may be off when it happens. */
static u16 failed_line;
static u32 failed_value;

void stage_begin(const char *name) {
  print(name);
  print(":");
  serial_flush();
}

void stage_end(void) {
  if (failed_line) {
    print(" FAILED at line ");
    print_decimal(failed_line);
    print(" with 0x");
    print_hex(failed_value, 8);
  } else print(" ok");
  print("\n");
  failed_line = 0;
}

void note(const char *word) {
  print(" ");
  print(word);
  serial_flush();
}

void note_number(u32 value) {
  print(" ");
  print_decimal(value);
}

void check_range(u32 value, u32 least, u32 most, u16 line) {
  if (failed_line || (value >= least && value <= most)) return;
  failed_line = line;
  failed_value = value;
}

void check_equal(u32 value, u32 wanted, u16 line) {
  check_range(value, wanted, wanted, line);
}
