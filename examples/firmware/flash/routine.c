/*
 * The programming routine that flasher.ts sends in boot mode. The boot program has erased the flash and set the bit
 * rate. The routine says ACK when it is ready, and then answers each command with ACK or NAK:
 *
 *   'W', three bytes of address, 128 of data, and one that brings the sum of those 132 to 0    programs a line
 *   'R'                                                                                       resets the chip
 */
#include "flash.h"
#include "h8s.h"

enum { ACK = 0x06, NAK = 0x15 };

static u8 write_line(void) {
  u8 bytes[3 + LINE_BYTES + 1], sum = 0;
  for (u8 n = 0; n < sizeof bytes; n++) sum += bytes[n] = serial_get();
  u32 address = (u32)bytes[0] << 16 | (u16)bytes[1] << 8 | bytes[2];
  return sum == 0 && address % LINE_BYTES == 0 && flash_program((volatile u8 *)address, bytes + 3);
}

int main(void) {
  serial_open(BRR_1);
  serial_put(ACK);
  for (u8 command; (command = serial_get()) != 'R';) serial_put(command == 'W' && write_line() ? ACK : NAK);
  serial_put(ACK);
  serial_close();
  /* A watchdog reset ends boot mode (manual 18.7.1). */
  WRITE_TCSR(WDT0_PASSWORD, WDT0_TCSR_WT_IT | WDT0_TCSR_TME | WDT0_TCSR_RST_NMI);
  for (;;) continue;
}
