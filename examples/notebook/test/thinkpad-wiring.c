/*
 * Uses each wire of ../thinkpad-t4x.yaml. It idles in watch mode, and looks around 32 times a second. While a key is
 * down, the light and the fan are on. Port H'62 gives the key's place plus 1, or 0; bit 4 of port H'66 says that the
 * tachometer has changed.
 */
#include "h8s.h"
#include "runtime.h"

#define TICK_MODE (WDT1_TCSR_PSS | 1 << WDT1_TCSR_CKS_SHIFT)

INTERRUPT(WOVI1) {
  (void)WDT1_TCSR;
  WRITE_TCSR(WDT1_PASSWORD, TICK_MODE | WDT1_TCSR_TME);
}

static u8 scan(void) {
  for (u8 drive = 0; drive < 16; drive++) {
    u16 levels = ~(1u << drive);
    PEODR = levels;
    PFODR = levels >> 8;
    u8 senses = PGPIN;
    for (u8 sense = 0; sense < 8; sense++)
      if (!(senses >> sense & 1)) return 8 * drive + sense + 1;
  }
  return 0;
}

int main(void) {
  MSTPCRL &= ~MSTPCRL_MSTP0;
  HICR0 = HICR0_LPC2E;
  PENOCR = 0xFF;
  PFNOCR = 0xFF;
  PEDDR = 0xFF;
  PFDDR = 0xFF;
  P1DDR = P1DDR_P13DDR;
  P4DDR = P4DDR_P44DDR;
  LPWRCR = LPWRCR_EXCLE;
  SBYCR = SBYCR_SSBY;
  WRITE_TCSR(WDT1_PASSWORD, TICK_MODE);
  WRITE_TCSR(WDT1_PASSWORD, TICK_MODE | WDT1_TCSR_TME);
  enable_interrupts();

  const u8 tachometer = P6DR & P6DR_P62DR;
  for (;;) {
    u8 key = scan();
    P1DR = key ? P1DR_P13DR : 0;
    P4DR = key ? P4DR_P44DR : 0;
    if ((P6DR & P6DR_P62DR) != tachometer) STR2 |= STR2_DBU24;
    CLEAR_FLAG(STR2, STR2_OBF2);
    ODR2 = key;
    cpu_sleep();
  }
}
