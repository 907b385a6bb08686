/* Counts its own runs in a block of flash. Try it with `h8s run --flash FILE`. */
#include "flash.h"
#include "h8s.h"

#define BLOCK ((volatile u8 *)0xC000)
#define BLOCK_BYTES 0x2000

int main(void) {
  u8 line[LINE_BYTES];
  /* An erased byte is H'FF, so the first run is number 1. */
  u8 run = BLOCK[0] == 0xFF ? 1 : BLOCK[0] + 1;
  for (u8 n = 0; n < LINE_BYTES; n++) line[n] = run + n;
  u8 good = flash_erase(EBR2_EB6, BLOCK, BLOCK_BYTES) && flash_program(BLOCK, line);

  serial_open(BAUD(38400));
  print("run ");
  print_decimal(run);
  print(good ? " is stored\n" : " could not be stored\n");
  return 0;
}
