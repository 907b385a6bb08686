/* Asks the device on each PS/2 channel who it is. Sending is done bit by bit, and receiving by interrupt (manual 14.4). */
#include "vendor.h"

/* The channels' registers lie four bytes apart, so channel 0's names serve for all. */
#define KBCRH(channel) ((&KBCRH_0)[4 * (channel)])
#define KBCRL(channel) ((&KBCRL_0)[4 * (channel)])
#define KBBR(channel) ((&KBBR_0)[4 * (channel)])

enum { IDENTIFY = 0xF2, LONGEST_REPLY = 3 };

static volatile u8 replies[3][LONGEST_REPLY], counts[3];

static void receive(u8 channel) {
  u8 status = KBCRH(channel);
  CHECK_EQUAL(status & (KBCRH_0_PER | KBCRH_0_KBS), KBCRH_0_KBS);
  if (counts[channel] < LONGEST_REPLY) replies[channel][counts[channel]++] = KBBR(channel);
  KBCRH(channel) = status & ~KBCRH_0_KBF;
}

INTERRUPT(KBIA) { receive(0); }
INTERRUPT(KBIB) { receive(1); }
INTERRUPT(KBIC) { receive(2); }

static u8 await_clock(u8 channel, u8 high) {
  return AWAIT(!(KBCRH(channel) & KBCRH_0_KCLKI) == !high);
}

static UPPER void send(u8 channel, u8 byte) {
  /* Eight data bits, odd parity and the stop bit. */
  u16 frame = 0x300 | byte;
  for (u8 rest = byte; rest; rest &= rest - 1) frame ^= 0x100;
  KBCRL(channel) &= ~(KBCRL_0_KCLKO | KBCRL_0_KBE);
  DELAY_US(100);
  KBCRL(channel) &= ~KBCRL_0_KDO;
  KBCRL(channel) |= KBCRL_0_KCLKO;
  for (; frame && await_clock(channel, 0); frame >>= 1) {
    if (frame & 1) KBCRL(channel) |= KBCRL_0_KDO;
    else KBCRL(channel) &= ~KBCRL_0_KDO;
    await_clock(channel, 1);
  }
  /* The device acknowledges by holding the data line low for one more clock. */
  if (!frame && await_clock(channel, 0)) CHECK(!(KBCRH(channel) & KBCRH_0_KDI));
  KBCRL(channel) |= KBCRL_0_KDO | KBCRL_0_KBE;
}

void use_ps2(void) {
  MSTPCRL &= ~MSTPCRL_MSTP2;
  for (u8 channel = 0; channel < 3; channel++) {
    KBCRH(channel) |= KBCRH_0_KBIOE | KBCRH_0_KBIE;
    send(channel, IDENTIFY);
  }
  enable_interrupts();
  DELAY_US(10000);
  disable_interrupts();
  for (u8 channel = 0; channel < 3; channel++) {
    if (channel) note("/");
    for (u8 n = 0; n < counts[channel]; n++) note_byte(replies[channel][n]);
  }
}
