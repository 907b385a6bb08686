/* The host's side of a PS/2 port, on any of the three channels. Brackets give the steps of the manual's flowcharts. */
#include "h8s.h"
#include "request.h"

enum { INIT = 1, RECEIVE, LISTEN, SEND, SEND_BY_INTERRUPT, ABORT, INHIBIT };
enum { DONE, NOT_ACKNOWLEDGED, TOO_LATE };

/* 100 us at 10 MHz. */
#define INHIBIT_STATES 1000

u8 channel;
u8 value; /* the byte to send; for ABORT, the count of clocks to wait for first */
volatile u8 result;

/* Each byte received, and PER and KBS as they were then. */
u8 received[32], received_flags[32];
volatile u8 received_count;

static volatile u8 *kbc;
#define KBCRH (kbc[0])
#define KBCRL (kbc[&KBCRL_0 - &KBCRH_0])
#define KBBR (kbc[&KBBR_0 - &KBCRH_0])

#define CLOCK_IS_HIGH (KBCRH & KBCRH_0_KCLKI)
#define LINES_ARE_HIGH ((KBCRH & (KBCRH_0_KCLKI | KBCRH_0_KDI)) == (KBCRH_0_KCLKI | KBCRH_0_KDI))

/* The bits still to send, lowest first, with a 1 above them. */
static volatile u16 frame;

/* Figure 14.3. */
static void init(void) {
  MSTPCRL &= ~MSTPCRL_MSTP2;
  kbc = channel == 0 ? &KBCRH_0 : channel == 1 ? &KBCRH_1 : &KBCRH_2;
  KBCRH |= KBCRH_0_KBIOE; /* [1] */
  while (!LINES_ARE_HIGH) continue; /* [2] */
  KBCRL |= KBCRL_0_KBE; /* [3] */
}

/* The hardware holds the clock low from the stop bit until KBF is cleared. */
static void take_byte(void) {
  u8 n = received_count % sizeof received;

  received_flags[n] = KBCRH & (KBCRH_0_PER | KBCRH_0_KBS); /* [4] */
  received[n] = KBBR; /* [5] */
  KBCRH &= ~(KBCRH_0_KBF | KBCRH_0_PER); /* [6] */
  received_count++;
}

static void receive(void) {
  while (!(KBCRH & KBCRH_0_KBF)) continue;
  take_byte();
}

static void inhibit(void) {
  KBCRL &= ~KBCRL_0_KCLKO;
  KBCRL &= ~KBCRL_0_KBE;
  delay(INHIBIT_STATES);
}

/* KBE goes to 1 first, while the clock is low, so that the device's first fall is counted. */
static void resume(void) {
  KBCRL |= KBCRL_0_KBE;
  KBCRL |= KBCRL_0_KCLKO;
}

/* Figure 14.7. It leaves the device inhibited, and a frame that is nearly over is received first. */
static u8 abort_reception(void) {
  u8 late = KBCRH & KBCRH_0_KBF || (KBCRL & KBCRL_0_RXCR) >= 9;

  if (late)
    while (!(KBCRH & KBCRH_0_KBF)) continue;
  inhibit();
  if (late) take_byte();
  return late ? TOO_LATE : DONE;
}

/* Figure 14.5, up to the start bit. */
static void request_to_send(void) {
  u8 bits, parity = 1;

  for (bits = value; bits; bits >>= 1) parity ^= bits & 1;
  frame = value | parity << 8 | 3 << 9;
  if (LINES_ARE_HIGH && !(KBCRL & KBCRL_0_RXCR)) inhibit(); /* [2], [3] */
  else abort_reception();
  KBCRL &= ~KBCRL_0_KDO; /* [4] */
}

/* For each low of the clock: eight data bits, parity and the stop bit [6], and then the device's answer [7]. */
static void clock_fell(void) {
  if (frame == 1) result = KBCRH & KBCRH_0_KDI ? NOT_ACKNOWLEDGED : DONE;
  else if (frame & 1) KBCRL |= KBCRL_0_KDO;
  else KBCRL &= ~KBCRL_0_KDO;
  frame >>= 1;
}

static void send(void) {
  request_to_send();
  KBCRL |= KBCRL_0_KCLKO; /* [5] */
  while (frame) {
    while (CLOCK_IS_HIGH) continue;
    clock_fell();
    if (!frame) KBCRL |= KBCRL_0_KBE; /* for the reply */
    while (!CLOCK_IS_HIGH) continue; /* [8] */
  }
}

/* Figure 14.13: with KBFSEL = 0, KBF means that the clock fell. The reply comes by interrupt too. */
static void send_by_interrupt(void) {
  request_to_send();
  KBCRH = (KBCRH & ~KBCRH_0_KBFSEL) | KBCRH_0_KBIE;
  KBCRL |= KBCRL_0_KCLKO;
  while (frame) continue;
  while (!CLOCK_IS_HIGH) continue;
}

static void interrupt(void) {
  if (KBCRH & KBCRH_0_KBFSEL) {
    take_byte();
    return;
  }
  KBCRH &= ~KBCRH_0_KBF;
  clock_fell();
  if (frame) return;
  KBCRH |= KBCRH_0_KBFSEL;
  KBCRL |= KBCRL_0_KBE;
}

INTERRUPT(KBIA) { interrupt(); }
INTERRUPT(KBIB) { interrupt(); }
INTERRUPT(KBIC) { interrupt(); }

int main(void) {
  enable_interrupts();
  for (;;) {
    switch (next_request()) {
    case INIT: init(); break;
    case RECEIVE: receive(); break;
    case LISTEN: KBCRH |= KBCRH_0_KBIE; break;
    case SEND: send(); break;
    case SEND_BY_INTERRUPT: send_by_interrupt(); break;
    case ABORT:
      while ((KBCRL & KBCRL_0_RXCR) != value) continue;
      result = abort_reception();
      resume();
      break;
    case INHIBIT:
      while (!CLOCK_IS_HIGH) continue;
      inhibit();
      resume();
      break;
    }
  }
}
