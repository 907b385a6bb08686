/* What the I2C programs share: the choice of a channel and its pins, and initialisation (manual 13.4.2). */
#ifndef IIC_H
#define IIC_H

#include "h8s.h"
#include "request.h"

/* Settings, read by iic_init. */
u8 channel; /* 0 or 1 */
u8 pair; /* 0 for the channel's own pins, 1 for ExSCLA and ExSDAA, 2 for ExSCLB and ExSDAB */
u8 rate; /* a row of table 13.3: IICX in bit 3, CKS below it */
u8 own_sar; /* the own address and FS */
u8 own_sarx; /* the second address and FSX */

static volatile u8 *iic, *icxr;
static const volatile u8 *scl_port;
static u8 scl_mask;

/* The registers of the chosen channel. Their fields have the same masks in both. */
#define ICCR (iic[0])
#define ICSR (iic[&ICSR_0 - &ICCR_0])
#define ICDR (iic[&ICDR_0 - &ICCR_0])
#define ICMR (iic[&ICMR_0 - &ICCR_0])
#define SARX ICDR
#define SAR ICMR
#define ICXR (*icxr)

#define SCL_IS_HIGH (*scl_port & scl_mask)

static inline void clear_iric(void) {
  ICCR &= ~ICCR_0_IRIC;
}

static inline void wait_for_iric(void) {
  while (!(ICCR & ICCR_0_IRIC)) continue;
}

/* Chooses what the next acknowledge bit is. Writing 1 leaves the flags alone. */
static inline void set_ackb(u8 ackb) {
  ICSR = 0xfe | ackb;
}

static void iic_init(void) {
  u8 iicx = channel ? STCR_IICX1 : STCR_IICX0;

  iic = channel ? &ICCR_1 : &ICCR_0;
  icxr = channel ? &ICXR_1 : &ICXR_0;
  scl_port = pair ? &PGPIN : channel ? &P8DR : &P5DR;
  scl_mask = pair == 1 ? PGPIN_PG5PIN : pair == 2 ? PGPIN_PG7PIN : channel ? P8DR_P86DR : P5DR_P52DR;

  /* DDCSWR belongs to channel 0's module, whichever channel it clears. */
  MSTPCRL &= ~(MSTPCRL_MSTP4 | MSTPCRL_MSTP3);
  STCR |= STCR_IICE;
  ICCR = ICCR_0_SCP;
  PGCTL = pair * (channel ? PGCTL_IIC1AS : PGCTL_IIC0AS);
  SAR = own_sar;
  SARX = own_sarx;
  ICCR = ICCR_0_ICE | ICCR_0_SCP;
  set_ackb(0);
  STCR = rate & 8 ? STCR | iicx : STCR & ~iicx;
  ICMR = (rate & 7) << ICMR_0_CKS_SHIFT;
  ICXR = 0;
  clear_iric();
}

#endif
