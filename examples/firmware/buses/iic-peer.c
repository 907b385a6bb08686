/*
 * One of several masters on a bus, driven by the interrupt of channel 0. It sends its messages until each has been
 * acknowledged whole, and is a slave in between, even in the very frame in which it loses arbitration.
 */
#include "iic.h"

#define LENGTH 4

u8 options; /* for ICXR: ALSL */
u8 address;
u8 messages[8][LENGTH], message_count;

u8 inbox[64];
volatile u8 inbox_count, delivered, losses, refusals;

static volatile u8 sending;
static u8 position; /* frames of this message that have been started */

static void finish(void) {
  clear_iric();
  ICCR &= ~ICCR_0_ACKE;
  while (SCL_IS_HIGH) continue;
  ICCR &= ~(ICCR_0_BBSY | ICCR_0_SCP);
  while (ICCR & ICCR_0_BBSY) continue;
  ICCR &= ~(ICCR_0_MST | ICCR_0_TRS);
  sending = 0;
}

static void master_step(void) {
  if (position > 0 && ICSR & ICSR_0_ACKB) {
    refusals++;
    finish();
  } else if (position > LENGTH) {
    delivered++;
    finish();
  } else {
    ICDR = position == 0 ? address << 1 : messages[delivered][position - 1];
    clear_iric();
    position++;
  }
}

static void slave_step(void) {
  u8 flags, value;

  clear_iric();
  if (!(ICXR & ICXR_0_ICDRF)) return;
  flags = ICSR;
  value = ICDR;
  if (!(flags & ICSR_0_AAS)) inbox[inbox_count++ % sizeof inbox] = value;
}

INTERRUPT(IICI0) {
  if (ICCR & ICCR_0_MST) {
    master_step();
    /* Look again: the clearing of IRIC after an ICDR write also wipes out the request of a loss just then. */
    if (!sending || ICCR & ICCR_0_MST) return;
  }
  /* The hardware clears MST when it loses. The message stays first in line. */
  if (sending && ICSR & ICSR_0_AL) {
    ICSR = (u8)~(ICSR_0_AL | ICSR_0_ACKB);
    sending = 0;
    losses++;
  }
  slave_step();
}

/* Only wakes the CPU. */
INTERRUPT(NMI) {}

static void claim_bus(void) {
  disable_interrupts();
  if (!(ICCR & (ICCR_0_BBSY | ICCR_0_IRIC))) {
    ICCR |= ICCR_0_MST | ICCR_0_TRS | ICCR_0_ACKE;
    ICCR = (ICCR | ICCR_0_BBSY) & ~ICCR_0_SCP;
    position = 0;
    sending = 1;
  }
  enable_interrupts();
}

int main(void) {
  next_request();
  iic_init();
  ICXR = ICXR_0_STOPIM | ICXR_0_HNDS | ICXR_0_ALIE | options;
  ICCR |= ICCR_0_IEIC;
  enable_interrupts();
  ready = 1;

  /* NMI is the starting pistol. */
  cpu_sleep();
  for (;;) {
    SLEEP_UNTIL(!sending && delivered < message_count);
    while (ICCR & ICCR_0_BBSY) continue;
    claim_bus();
  }
}
