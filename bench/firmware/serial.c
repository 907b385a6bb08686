/* Sends 250,000 bytes at 38,400 bit/s, and polls TDRE in between. */
#include "runtime.h"

int main(void) {
  serial_open(BAUD(38400));
  for (u16 line = 0; line < 10000; line++) {
    print("this is line number ");
    print_hex(line, 4);
    serial_put('\n');
  }
  return 0;
}
