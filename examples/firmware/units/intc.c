#include "units.h"

enum { IRQ0_PIN = P9DR_P92DR, IRQ1_PIN = P9DR_P91DR };
enum { LOW_LEVEL, FALLING, RISING, BOTH_EDGES };

/* Each handler adds a hexadecimal digit. */
static volatile u32 trail;
static volatile u8 nest;
#define LEAVE(digit) (trail = trail << 4 | (digit))

static void settle(void) {
  DELAY_STATES(30);
}

static void pulse(u8 pins) {
  P9DR &= ~pins;
  settle();
  P9DR |= pins;
  settle();
}

static u32 take_trail(void) {
  settle();
  u32 result = trail;
  trail = 0;
  return result;
}

INTERRUPT(IRQ0) {
  LEAVE(0xA);
  if ((ISCRL & ISCRL_IRQ0SC) == LOW_LEVEL && trail == 0xAAA) {
    P9DR |= IRQ0_PIN;
    settle();
    CLEAR_FLAG(ISR, ISR_IRQ0F);
  }
  if (nest) {
    __asm__ volatile("andc #0xBF,ccr"); /* UI = 0 lets level 1 in, in control mode 1. */
    pulse(IRQ1_PIN);
    LEAVE(0xE);
  }
}

INTERRUPT(IRQ1) { LEAVE(0xB); }
INTERRUPT(IRQ6) { LEAVE(6); }
INTERRUPT(IRQ7) { LEAVE(7); }
INTERRUPT(TRAP2) { LEAVE(2); }

INTERRUPT(ADDRESS_BREAK) {
  ABRKCR = 0; /* Or the return would fetch the address, and break, again. */
  LEAVE(0xD);
}

static void __attribute__((noinline)) marked(void) {
  __asm__ volatile("nop\n\tnop\n\tnop");
  LEAVE(0xF);
}

static void check_senses(void) {
  static const u16 expected[] = {[FALLING] = 0xA1, [RISING] = 0x1A, [BOTH_EDGES] = 0xA1A};
  for (u8 sense = FALLING; sense <= BOTH_EDGES; sense++) {
    ISCRL = FIELD(ISCRL_IRQ0SC, sense);
    P9DR &= ~IRQ0_PIN;
    settle();
    LEAVE(1);
    P9DR |= IRQ0_PIN;
    CHECK_EQUAL(take_trail(), expected[sense]);
  }
  /* A low level interrupts again and again, until the handler takes it away. */
  ISCRL = FIELD(ISCRL_IRQ0SC, LOW_LEVEL);
  P9DR &= ~IRQ0_PIN;
  CHECK_EQUAL(take_trail(), 0xAAA);
}

static u32 both_at_once(void) {
  disable_interrupts();
  pulse(IRQ0_PIN | IRQ1_PIN);
  CHECK_EQUAL(trail, 0);
  enable_interrupts();
  return take_trail();
}

static void check_priority(void) {
  ISCRL = FIELD(ISCRL_IRQ0SC, FALLING) | FIELD(ISCRL_IRQ1SC, FALLING);
  CHECK_EQUAL(both_at_once(), 0xAB);
  ICRA = ICRA_ICRA6;
  CHECK_EQUAL(both_at_once(), 0xBA);

  nest = 1;
  pulse(IRQ0_PIN);
  CHECK_EQUAL(take_trail(), 0xAEB);
  SYSCR |= SYSCR_INTM0;
  pulse(IRQ0_PIN);
  CHECK_EQUAL(take_trail(), 0xABE);
  SYSCR &= ~SYSCR_INTM0;
  ICRA = 0;
}

static void check_keys(void) {
  P6DR = 0xFF, PAODR = 0xFF, PBODR = 0xFF;
  P6DDR = P6DDR_P60DDR, PADDR = PADDR_PA0DDR | PADDR_PA1DDR, PBDDR = PBDDR_PB2DDR;
  MSTPCRL &= ~MSTPCRL_MSTP2;
  SYSCR |= SYSCR_HIE;
  KMIMR = ~KMIMR_KMIMR0;
  KMIMRA = ~KMIMRA_KMIMR8;
  WUEMRB = ~WUEMRB_WUEMR2;
  ISCRH = FIELD(ISCRH_IRQ6SC, FALLING) | FIELD(ISCRH_IRQ7SC, FALLING);
  CLEAR_FLAG(ISR, 0xFF);
  IER = IER_IRQ6E | IER_IRQ7E;

  P6DR = ~P6DR_P60DR;
  CHECK_EQUAL(take_trail(), 6);
  PAODR = ~PAODR_PA1ODR; /* KIN9 is masked. */
  CHECK_EQUAL(take_trail(), 0);
  PAODR = ~PAODR_PA0ODR;
  CHECK_EQUAL(take_trail(), 7);
  PAODR = 0xFF;
  settle();
  PBODR = ~PBODR_PB2ODR;
  CHECK_EQUAL(take_trail(), 7);

  IER = 0;
  SYSCR &= ~SYSCR_HIE;
  P6DDR = 0, PADDR = 0, PBDDR = 0;
}

void check_intc(void) {
  P9DR = 0xFF;
  P9DDR = P9DDR_P92DDR | P9DDR_P91DDR;
  settle();
  CLEAR_FLAG(ISR, 0xFF);
  IER = IER_IRQ0E | IER_IRQ1E;
  enable_interrupts();
  check_senses();
  check_priority();
  check_keys();
  P9DDR = 0;

  /* No mask keeps out a trap or an address break. */
  disable_interrupts();
  __asm__ volatile("trapa #2" ::: "memory");
  u32 address = (size_t)marked;
  BARA = address >> 16, BARB = address >> 8, BARC = address;
  ABRKCR = ABRKCR_BIE;
  marked();
  CHECK_EQUAL(take_trail(), 0x2DF);
}
