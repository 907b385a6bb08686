/* Greets the serial line. The return from main() puts the CPU to sleep for good, which ends the run. */
#include "h8s.h"
#include "runtime.h"

int main(void) {
  serial_open(BAUD(38400));
  print("Hello from the H8S/2111B, in mode ");
  print_decimal(MDCR & MDCR_MDS);
  print(".\n");
  return 0;
}
