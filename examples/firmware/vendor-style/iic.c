/* A polled master (manual 13.4.3 and 13.4.4): a battery's voltage on IIC_0, and a temperature on IIC_1. */
#include "vendor.h"

/* The two channels have the same layout, so channel 0's names serve for the bits. */
typedef struct {
  volatile u8 *iccr, *icsr, *icdr, *icmr, *icxr, *scl_port;
  u8 scl;
} Channel;

static const Channel channels[2] = {
    {&ICCR_0, &ICSR_0, &ICDR_0, &ICMR_0, &ICXR_0, &P5DR, P5DR_P52DR},
    {&ICCR_1, &ICSR_1, &ICDR_1, &ICMR_1, &ICXR_1, &P8DR, P8DR_P86DR},
};

#define CLEAR_IRIC(iic) CLEAR_FLAG(*(iic)->iccr, ICCR_0_IRIC)
#define AWAIT_IRIC(iic) AWAIT(*(iic)->iccr & ICCR_0_IRIC)

/* IRIC comes half a clock before the end of a frame. */
static void end_frame(const Channel *iic) {
  AWAIT_IRIC(iic);
  AWAIT(!(*iic->scl_port & iic->scl));
}

static void start(const Channel *iic) {
  CLEAR_IRIC(iic);
  *iic->iccr = (*iic->iccr | ICCR_0_BBSY) & ~ICCR_0_SCP;
  AWAIT_IRIC(iic);
}

static void stop(const Channel *iic) {
  CLEAR_IRIC(iic);
  *iic->iccr &= ~ICCR_0_ACKE;
  *iic->iccr &= ~(ICCR_0_BBSY | ICCR_0_SCP);
  AWAIT(!(*iic->iccr & ICCR_0_BBSY));
}

/* Returns whether the byte was acknowledged. */
static u8 send(const Channel *iic, u8 byte) {
  *iic->icdr = byte;
  CLEAR_IRIC(iic);
  end_frame(iic);
  return !(*iic->icsr & ICSR_0_ACKB);
}

static void receive_two(const Channel *iic, u8 *bytes) {
  *iic->iccr &= ~ICCR_0_TRS;
  *iic->icsr &= ~ICSR_0_ACKB;
  CLEAR_IRIC(iic);
  (void)*iic->icdr; /* Each read starts the next frame. */
  end_frame(iic);
  CLEAR_IRIC(iic);
  *iic->icsr |= ICSR_0_ACKB;
  bytes[0] = *iic->icdr;
  end_frame(iic);
  CLEAR_IRIC(iic);
  *iic->iccr |= ICCR_0_TRS;
  bytes[1] = *iic->icdr;
}

static UPPER void read_word(const Channel *iic, u8 address, u8 command) {
  u8 bytes[2];
  *iic->iccr = ICCR_0_ICE | ICCR_0_SCP;
  *iic->icmr = 5 << ICMR_0_CKS_SHIFT; /* φ/100 */
  *iic->icxr = ICXR_0_HNDS;
  AWAIT(!(*iic->iccr & ICCR_0_BBSY));
  *iic->iccr |= ICCR_0_MST | ICCR_0_TRS | ICCR_0_ACKE;
  start(iic);
  u8 present = send(iic, address << 1) && send(iic, command) && (start(iic), send(iic, address << 1 | 1));
  if (present) receive_two(iic, bytes);
  stop(iic);
  if (present) note_byte(bytes[0]), note_byte(bytes[1]);
  else note("absent");
}

void use_iic(void) {
  MSTPCRL &= ~(MSTPCRL_MSTP4 | MSTPCRL_MSTP3);
  STCR |= STCR_IICE;
  read_word(&channels[0], 0x0B, 0x09);
  read_word(&channels[1], 0x48, 0x00);
  STCR &= ~STCR_IICE;
}
