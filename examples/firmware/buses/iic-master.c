/* An I2C master that polls. The numbers in brackets are the steps of the manual's flowcharts. */
#include "iic.h"

enum { INIT = 1, TRANSFER, SERIAL_SEND, SERIAL_RECEIVE, RECOVER };
enum { BY_HNDS, BY_WAIT };
enum { DONE, ADDRESS_REFUSED, DATA_REFUSED, TIMED_OUT, STILL_BUSY };

/* A transfer writes, reads, or does both with a repeated start between. */
u8 address;
u8 out[32], out_count;
u8 in[32], in_count;
u8 method; /* BY_HNDS or BY_WAIT */
u8 format; /* MLS and BC, for the serial format */
u8 result;
u8 accepted; /* how many bytes of `out` were acknowledged */

/* One period of SCL, in states (table 13.3). */
static u16 period(void) {
  static const u8 dividers[] = { 28, 40, 48, 64, 80, 100, 112, 128 };

  return dividers[rate & 7] << (rate >> 3);
}

static void issue_start(void) {
  ICCR = (ICCR | ICCR_0_BBSY) & ~ICCR_0_SCP;
  wait_for_iric();
}

/* Figure 13.7. */
static void start(void) {
  while (ICCR & ICCR_0_BBSY) continue; /* [2] */
  ICCR |= ICCR_0_MST | ICCR_0_TRS | ICCR_0_ACKE; /* [3] */
  issue_start(); /* [4], [5] */
}

/* Usage note 8. */
static void restart(void) {
  clear_iric();
  while (SCL_IS_HIGH) continue;
  issue_start();
}

/* Step [12] of figure 13.7, with usage note 9. */
static void stop(void) {
  clear_iric();
  ICCR &= ~ICCR_0_ACKE;
  while (SCL_IS_HIGH) continue;
  ICCR &= ~(ICCR_0_BBSY | ICCR_0_SCP);
  while (ICCR & ICCR_0_BBSY) continue;
}

/* Steps [6] to [11]. It gives up if a device holds the clock for some 20,000 looks. */
static u8 send(u8 value, u8 refusal) {
  u16 patience = 20000;

  ICDR = value;
  clear_iric();
  while (!(ICCR & ICCR_0_IRIC))
    if (--patience == 0) return TIMED_OUT;
  return ICSR & ICSR_0_ACKB ? refusal : DONE;
}

/* Figure 13.10: the clock stops after each byte until ICDR is read. */
static void receive_by_hnds(void) {
  u8 n, value;

  ICCR &= ~ICCR_0_TRS; /* [1] */
  set_ackb(0);
  ICXR |= ICXR_0_HNDS;
  clear_iric();
  for (n = 0; n < in_count; n++) {
    if (n == in_count - 1) set_ackb(1); /* [6] */
    value = ICDR; /* [2], [5], [7]: starts the frame; the first is a dummy read */
    if (n > 0) in[n - 1] = value;
    wait_for_iric(); /* [3], [8] */
    clear_iric(); /* [4], [9] */
  }
  ICCR |= ICCR_0_TRS; /* [10] */
  in[n - 1] = ICDR;
}

/* Passes the wait before the acknowledge bit, and returns with IRIC set for the end of the frame. */
static void wait_for_frame(void) {
  for (;;) {
    wait_for_iric(); /* [3], [12] */
    if (ICSR & ICSR_0_IRTR) return; /* [4], [13] */
    clear_iric(); /* [6], [14] */
  }
}

/* Figures 13.13 and 13.14: the clock stops before each acknowledge bit until IRIC is cleared. */
static void receive_by_wait(void) {
  u8 n;

  ICCR &= ~ICCR_0_TRS; /* [1] */
  set_ackb(0);
  ICXR &= ~ICXR_0_HNDS;
  clear_iric();
  ICMR |= ICMR_0_WAIT;
  (void)ICDR; /* [2] */
  if (in_count == 1) {
    wait_for_iric(); /* [3] */
    set_ackb(1); /* [7] */
    ICCR |= ICCR_0_TRS; /* [9] */
    clear_iric(); /* [11] */
  }
  for (n = 0; n < in_count - 1; n++) {
    wait_for_frame();
    if (n == in_count - 2) {
      set_ackb(1); /* [7] */
      delay(period()); /* [8]: TRS must wait until the last frame has begun, which a device can put off */
      while (!SCL_IS_HIGH) continue;
      ICCR |= ICCR_0_TRS; /* [9] */
    }
    in[n] = ICDR; /* [5], [10] */
    clear_iric(); /* [6], [11] */
  }
  wait_for_frame();
  ICMR &= ~ICMR_0_WAIT; /* [15] */
  clear_iric();
  in[n] = ICDR; /* [16] */
}

/* All that goes between the start and the stop. */
static u8 exchange(void) {
  u8 failure;

  accepted = 0;
  if (out_count > 0 || in_count == 0) {
    if ((failure = send(address << 1, ADDRESS_REFUSED))) return failure;
    for (; accepted < out_count; accepted++)
      if ((failure = send(out[accepted], DATA_REFUSED))) return failure;
    if (in_count == 0) return DONE;
    restart();
  }
  if ((failure = send(address << 1 | 1, ADDRESS_REFUSED))) return failure;
  if (method == BY_WAIT) receive_by_wait();
  else receive_by_hnds();
  return DONE;
}

/* The clocked serial format (figure 13.27), chosen by FS = FSX = 1, has no address and no acknowledge bit. */
static void serial_send(void) {
  u8 n;

  start();
  for (n = 0; n < out_count; n++) {
    while (SCL_IS_HIGH) continue; /* BC may be set only while SCL is low, and lasts for one frame */
    ICMR = (ICMR & ICMR_0_CKS) | format;
    send(out[n], DONE);
  }
  stop();
}

static void serial_receive(void) {
  ICMR = (ICMR & ICMR_0_CKS) | (format & ICMR_0_MLS);
  start();
  receive_by_hnds();
  stop();
}

/* Section 13.4.9: the way out of a deadlock. The bus stays busy if a device still holds a line low. */
static u8 recover(void) {
  u8 clear = channel ? 6 : 5;

  DDCSWR = clear;
  ICCR &= ~(ICCR_0_BBSY | ICCR_0_SCP);
  delay(2 * period());
  DDCSWR = clear;
  if (ICCR & ICCR_0_BBSY) return STILL_BUSY;
  iic_init();
  return DONE;
}

int main(void) {
  for (;;) {
    switch (next_request()) {
    case INIT: iic_init(); break;
    case TRANSFER:
      start();
      result = exchange();
      if (result != TIMED_OUT) stop();
      break;
    case SERIAL_SEND: serial_send(); break;
    case SERIAL_RECEIVE: serial_receive(); break;
    case RECOVER: result = recover(); break;
    }
  }
}
