/* Polled serial input and output on SCI_1. */
#include "h8s.h"
#include "runtime.h"

void serial_open(u8 brr) {
  u8 stcr = STCR;
  /* MSTPCR shares its address with the flash's registers, and SMR and BRR theirs with IIC_1's. */
  STCR = stcr & ~(STCR_FLSHE | STCR_IICE);
  MSTPCRL &= ~MSTPCRL_MSTP6;
  SCR_1 = 0;
  SMR_1 = 0;
  BRR_1 = brr;
  STCR = stcr;
  /* Wait for one bit (manual, figure 12.5): 32 (BRR + 1) states, at no fewer than four a turn. */
  for (u16 turns = 8 * (brr + 1); turns; turns--) __asm__ volatile("nop");
  SCR_1 = SCR_1_TE | SCR_1_RE;
}

void serial_put(u8 byte) {
  while (!(SSR_1 & SSR_1_TDRE)) continue;
  TDR_1 = byte;
  CLEAR_FLAG(SSR_1, SSR_1_TDRE);
}

u8 serial_get(void) {
  while (!(SSR_1 & SSR_1_RDRF)) continue;
  u8 byte = RDR_1;
  CLEAR_FLAG(SSR_1, SSR_1_RDRF);
  return byte;
}

void serial_flush(void) {
  while (!(SSR_1 & SSR_1_TEND)) continue;
}
