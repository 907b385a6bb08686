/*
 * Goes through every power mode (manual section 20). It needs the outside world twice: a falling edge on IRQ0 ends
 * software standby, and STBY and RES take the chip into hardware standby and out again.
 */
#include "check.h"
#include "h8s.h"

/* The start-up code leaves the 128 bytes of RAM at H'FF00 alone. */
#define KEEPSAKE (*(volatile u32 *)H8S_IO(0xFF00))
#define KEPT 0x5AFEC0DE

/* The oscillator's settling time is 16384 states. */
#define STANDBY (SBYCR_SSBY | 1 << SBYCR_STS_SHIFT)

static volatile u8 woken_by;

INTERRUPT(OCIA) {
  TIER = 1;
  woken_by = VECTOR_OCIA;
}

INTERRUPT(CMIA0) {
  TCR_0 = 0;
  woken_by = VECTOR_CMIA0;
}

INTERRUPT(WOVI1) {
  WRITE_TCSR(WDT1_PASSWORD, WDT1_TCSR & WDT1_TCSR_PSS);
  woken_by = VECTOR_WOVI1;
}

INTERRUPT(IRQ0) { woken_by = VECTOR_IRQ0; }
INTERRUPT(DIRECT_TRANSITION) { woken_by = VECTOR_DIRECT_TRANSITION; }

/* Returns the vector that ended the SLEEP. */
static u8 sleep_with(u8 sbycr, u8 lpwrcr) {
  SBYCR = sbycr;
  LPWRCR = LPWRCR_EXCLE | lpwrcr;
  woken_by = 0;
  __asm__ volatile("andc #0x3F,ccr\n\tsleep\n\torc #0xC0,ccr" ::: "memory", "cc");
  return woken_by;
}

/* The FRT stays on φ/2 while the CPU slows down. */
static void medium_speed(void) {
  for (u8 sck = 0; sck <= 5; sck++) {
    SBYCR = sck;
    FRC = 0;
    DELAY_STATES(3000);
    u16 counts = FRC;
    SBYCR = 0;
    CHECK_RANGE(counts, 1500u << sck, 1515u << sck);
  }
}

static void sleep(void) {
  FRC = 0;
  OCRA = 4999;
  CLEAR_FLAG(TCSR, TCSR_OCFA);
  TIER = TIER_OCIAE | 1;
  CHECK_EQUAL(sleep_with(0, 0), VECTOR_OCIA);
  CHECK_RANGE(FRC, 5000, 5100);
}

static void software_standby(void) {
  WRITE_TCSR(WDT1_PASSWORD, 0); /* With PSS = 1 it would be watch mode. */
  ISCRL = 1 << ISCRL_IRQ0SC_SHIFT;
  IER = IER_IRQ0E;
  FRC = 0;
  CHECK_EQUAL(sleep_with(STANDBY, 0), VECTOR_IRQ0);
  CHECK_RANGE(FRC, 1, 150); /* It stood still. */
  IER = 0;
}

static void start_tick(void) {
  LPWRCR |= LPWRCR_EXCLE;
  WRITE_TCSR(WDT1_PASSWORD, WDT1_TCSR_PSS | WDT1_TCSR_TME);
}

static void watch(void) {
  start_tick();
  FRC = 0;
  CHECK_EQUAL(sleep_with(STANDBY, 0), VECTOR_WOVI1);
  CHECK_RANGE(FRC, 1, 150);
}

/* High speed, subactive, subsleep, subactive, watch, subactive, high speed. */
static void subclock(void) {
  MSTPCRH &= ~MSTPCRH_MSTP12;
  WRITE_TCSR(WDT1_PASSWORD, WDT1_TCSR_PSS);
  CHECK_EQUAL(sleep_with(STANDBY, LPWRCR_DTON | LPWRCR_LSON), VECTOR_DIRECT_TRANSITION);

  /* 64 counts of φSUB/8. */
  TCORA_0 = 63;
  TCR_0 = TCR_0_CMIEA | 1;
  CHECK_EQUAL(sleep_with(0, LPWRCR_LSON), VECTOR_CMIA0);

  start_tick();
  CHECK_EQUAL(sleep_with(STANDBY, LPWRCR_LSON), VECTOR_WOVI1);
  CHECK_EQUAL(sleep_with(STANDBY, LPWRCR_DTON), VECTOR_DIRECT_TRANSITION);
}

/* The SCI must be off in the modes that stop its clock. */
static void stage(const char *name, void (*function)(void)) {
  stage_begin(name);
  serial_close();
  function();
  SBYCR = 0;
  serial_open(BAUD(38400));
  stage_end();
}

int main(void) {
  serial_open(BAUD(38400));
  if (KEEPSAKE == KEPT) {
    KEEPSAKE = 0;
    CHECK(SYSCR & SYSCR_XRST);
    CHECK(MSTPCRH & MSTPCRH_MSTP13);
    stage_end();
    return 0;
  }
  MSTPCRH &= ~MSTPCRH_MSTP13;
  stage("medium speed", medium_speed);
  stage("sleep", sleep);
  stage("watch", watch);
  stage("subclock", subclock);
  stage("software standby", software_standby);

  /* RAM keeps its contents only if it is switched off first, and the stack goes with it. */
  stage_begin("hardware standby");
  serial_close();
  KEEPSAKE = KEPT;
  SYSCR &= ~SYSCR_RAME;
  for (;;) cpu_sleep();
}
