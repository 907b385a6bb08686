/* The slave's side of the LPC bus. It takes the host's bytes and blocks by interrupt, and sends on request. */
#include "h8s.h"
#include "request.h"

enum { INIT = 1, SEND, SEND_BLOCK, WITHDRAW, SIGNAL, SOFTWARE_RESET, SOFTWARE_SHUTDOWN };

/* Settings, read by INIT. */
u8 enables; /* HICR0 */
u16 address; /* LADR3, with TWRE in bit 0 */
u8 selects; /* HISEL */
u8 modes; /* SELREQ and IEDIR */

u8 channel; /* 1 to 3 */
u8 out[16], out_count;
u8 irqs0, irqs1; /* the bits of SIRQCR0 and SIRQCR1 that announce each byte */
u8 value; /* for SIGNAL, PMEB, LSMIB and LSCIB; for a software reset or shutdown, on or off */
u8 result; /* for SEND_BLOCK, whether the block was free */

/* Each byte from the host, and its channel, plus H'80 for a command. */
u8 received[32], received_from[32];
volatile u8 received_count;
u8 block[16];
volatile u8 blocks, resets, shutdowns, aborts;

/* Section 15.4.1. */
static void init(void) {
  MSTPCRL &= ~MSTPCRL_MSTP0;
  LADR3H = address >> 8;
  LADR3L = address;
  HISEL = selects;
  /* The three outputs are active low. */
  HICR1 = HICR1_PMEB | HICR1_LSMIB | HICR1_LSCIB;
  if (!(enables & HICR0_FGA20E)) {
    P8DR |= P8DR_P81DR;
    P8DDR = 0x80 | P8DDR_P81DDR; /* bit 7 is reserved, and stays 1 */
  }
  HICR0 = enables;
  SIRQCR0 = modes;
  HICR2 = HICR2_IBFIE3 | HICR2_IBFIE2 | HICR2_IBFIE1 | HICR2_ERRIE;
}

/* C/D has to be read before IDR, since the host may write again as soon as IBF is 0. */
static void note(u8 from, u8 status, u8 data) {
  u8 n = received_count % sizeof received;

  received_from[n] = status & STR1_CD1 ? from | 0x80 : from;
  received[n] = data;
  received_count++;
}

/* With FGA20E = 0 the A20 gate is firmware's work: bit 1 of the data after command H'D1 (section 15.4.3). */
INTERRUPT(IBFI1) {
  static u8 gate_is_next;
  u8 status = STR1;
  u8 data = IDR1;

  if (gate_is_next && !(status & STR1_CD1)) P8DR = data & 2 ? P8DR | P8DR_P81DR : P8DR & ~P8DR_P81DR;
  gate_is_next = status & STR1_CD1 && data == 0xd1;
  note(1, status, data);
}

INTERRUPT(IBFI2) {
  u8 status = STR2;

  note(2, status, IDR2);
}

INTERRUPT(IBFI3) {
  u8 n, status = STR3;

  if (status & STR3_IBF3A) note(3, status, IDR3);
  if (address & LADR3L_TWRE && status & STR3_IBF3B) {
    /* Reading TWR15 frees the block, so it comes last. */
    for (n = 0; n < 16; n++) block[n] = (&TWR0MW)[n];
    blocks++;
  }
}

/* Writing 1 to a flag leaves it alone, so that one which has just been set is not lost. */
static void clear_error(u8 flag) {
  HICR2 = (HICR2 | HICR2_LRST | HICR2_SDWN | HICR2_ABRT) & ~flag;
}

INTERRUPT(ERRI) {
  u8 flags = HICR2;

  if (flags & HICR2_ABRT) {
    clear_error(HICR2_ABRT);
    aborts++;
  }
  if (flags & HICR2_LRST) {
    clear_error(HICR2_LRST);
    resets++;
  }
  if (flags & HICR2_SDWN) {
    /* Section 15.4.4: shut down by software, then hand over to the pin, whose rise ends it. */
    clear_error(HICR2_SDWN);
    HICR1 |= HICR1_SDWNB;
    HICR0 |= HICR0_SDWNE;
    if (HICR3 & HICR3_LPCPD) {
      /* The host has come back already. */
      HICR0 &= ~HICR0_SDWNE;
      HICR1 &= ~HICR1_SDWNB;
    }
    shutdowns++;
  }
}

/* An enable bit takes a 1 only after it was read as 0, and the hardware clears it when the host takes the byte. */
static void announce(void) {
  if (irqs0) SIRQCR0 |= irqs0;
  if (irqs1) SIRQCR1 |= irqs1;
}

static volatile u8 *status_register(void) {
  return channel == 1 ? &STR1 : channel == 2 ? &STR2 : &STR3;
}

/* Figure 15.8. Nothing interrupts when the host empties ODR, so OBF is polled. */
static void send(void) {
  volatile u8 *odr = channel == 1 ? &ODR1 : channel == 2 ? &ODR2 : &ODR3;
  volatile u8 *str = status_register();
  u8 n;

  for (n = 0; n < out_count; n++) {
    while (*str & STR1_OBF1) continue;
    *odr = out[n];
    announce();
  }
}

/* Writing TWR0 claims the block, unless the host has it. Writing TWR15 hands it over. */
static u8 send_block(void) {
  u8 n;

  while (STR3 & STR3_OBF3B) continue;
  TWR0SW = out[0];
  if (!(STR3 & STR3_SWMF)) return 0;
  for (n = 1; n < 16; n++) (&TWR0SW)[n] = out[n];
  announce();
  return 1;
}

/* Takes back a byte that the host has not read, and any request for an interrupt. */
static void withdraw(void) {
  *status_register() &= ~STR1_OBF1;
  SIRQCR0 &= ~irqs0;
  SIRQCR1 &= ~irqs1;
}

static void switch_hicr1(u8 mask) {
  HICR1 = value ? HICR1 | mask : HICR1 & ~mask;
}

int main(void) {
  enable_interrupts();
  for (;;) {
    switch (next_request()) {
    case INIT: init(); break;
    case SEND: send(); break;
    case SEND_BLOCK: result = send_block(); break;
    case WITHDRAW: withdraw(); break;
    case SIGNAL: HICR1 = (HICR1 & ~(HICR1_PMEB | HICR1_LSMIB | HICR1_LSCIB)) | value; break;
    case SOFTWARE_RESET: switch_hicr1(HICR1_LRSTB); break;
    case SOFTWARE_SHUTDOWN: switch_hicr1(HICR1_SDWNB); break;
    }
  }
}
