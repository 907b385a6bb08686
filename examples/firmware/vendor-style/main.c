/* Does on an H8S/2161B the kinds of thing that a notebook's own firmware does, and then idles in watch mode. */
#include "vendor.h"

#define FLASH_BYTES 0x20000

void note_byte(u8 byte) {
  print(" ");
  print_hex(byte, 2);
}

static void check_mode(void) {
  CHECK_EQUAL(MDCR & MDCR_MDS, 2);
}

/* The sum of all words, erased ones too. */
static UPPER void sum_flash(void) {
  u16 sum = 0;
  for (u32 address = 0; address < FLASH_BYTES; address += 2) sum += *(const volatile u16 *)address;
  print(" ");
  print_hex(sum, 4);
}

/* In registers.S. */
u32 test_ram(u32 start, u32 end);
void reverse_seven(const u32 *from, u32 *to_end);

static void check_ram(void) {
  CHECK_EQUAL(test_ram(0xFFE080, 0xFFF000), 0);
  CHECK_EQUAL(test_ram(0xFFFF00, 0xFFFF80), 0);
}

static IN_RAM u32 where_am_i(void) {
  u32 pc;
  __asm__ volatile("bsr 1f\n1:\tmov.l @er7+,%S0" : "=r"(pc));
  return pc & 0xFFFFFF;
}

static void run_from_ram(void) {
  CHECK_RANGE(where_am_i(), 0xFFE080, 0xFFE100);
}

static void move_registers(void) {
  static const u32 from[7] = {0x11111111, 0x22222222, 0x33333333, 0x44444444, 0x55555555, 0x66666666, 0x77777777};
  u32 to[7];
  reverse_seven(from, to + 7);
  /* The three groups change places, and each keeps its order. */
  static const u8 order[7] = {4, 5, 6, 2, 3, 0, 1};
  for (u8 n = 0; n < 7; n++) CHECK_EQUAL(to[n], from[order[n]]);
}

/* DA0 and DA1 share their pins with AN6 and AN7, so the A/D converter reads them back. */
static UPPER void use_analog(void) {
  MSTPCRH &= ~(MSTPCRH_MSTP10 | MSTPCRH_MSTP9);
  DADR0 = 0x40;
  DADR1 = 0xC8;
  DACR |= DACR_DAOE0 | DACR_DAOE1;
  DELAY_US(10);
  ADCSR = ADCSR_SCAN | 7;
  ADCSR |= ADCSR_ADST;
  while (!(ADCSR & ADCSR_ADF)) continue;
  CLEAR_FLAG(ADCSR, ADCSR_ADF | ADCSR_ADST);
  CHECK_EQUAL(ADDRCH, 0x40);
  CHECK_EQUAL(ADDRDH, 0xC8);
}

static UPPER void use_pwm(void) {
  MSTPCRH &= ~MSTPCRH_MSTP11;
  for (u8 channel = 8; channel < 16; channel++) {
    PWSL = 0x20 | PWSL_PWCKE | channel; /* Bit 5 is reserved. */
    PWDR8 = 15 * channel;
    CHECK_EQUAL(PWDR8, 15 * channel);
  }
  PWOERB = 0xFF;
  P2DDR = 0xFF;
}

INTERRUPT(WOVI1) {
  WRITE_TCSR(WDT1_PASSWORD, WDT1_TCSR & ~WDT1_TCSR_OVF);
  P1DR ^= P1DR_P13DR;
}

/* The light on P13 changes 16 times a second. */
static UPPER void idle(void) {
  P1DDR = P1DDR_P13DDR;
  LPWRCR = LPWRCR_EXCLE;
  SBYCR = SBYCR_SSBY;
  WRITE_TCSR(WDT1_PASSWORD, WDT1_TCSR_PSS | WDT1_TCSR_TME | 2);
  SLEEP_UNTIL(0);
}

int main(void) {
  serial_open(BAUD(38400));
  STAGE("mode", check_mode);
  STAGE("flash", sum_flash);
  STAGE("ram", check_ram);
  STAGE("code in ram", run_from_ram);
  STAGE("ldm and stm", move_registers);
  STAGE("analog", use_analog);
  STAGE("pwm", use_pwm);
  STAGE("serial", use_serial);
  STAGE("iic", use_iic);
  STAGE("ps2", use_ps2);
  STAGE("lpc", use_lpc);
  print("idle\n");
  serial_close();
  idle();
  return 0;
}
