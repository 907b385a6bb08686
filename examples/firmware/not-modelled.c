/* Enables each block of the H8S/2161B that the emulator does not model, after printing its name. */
#include "h8s.h"
#include "runtime.h"

static void next(const char *name) {
  print(name);
  print("\n");
  serial_flush();
}

int main(void) {
  serial_open(BAUD(38400));
  MSTPCRH = 0;
  MSTPCRL = 0;

  /* Setting a block up is harmless, and its registers read back. */
  STCR = STCR_IICE;
  DADRBL &= ~DADRBL_REGS;
  DADRAH = 0x5A;
  next(DADRAH == 0x5A ? "storage" : "no storage");

  next("DTC");
  DTCERA = 0x80;
  next("14-bit PWM");
  DADRBL |= DADRBL_REGS;
  DACR_PWMX |= DACR_PWMX_PWME;
  next("ISA host port");
  SYSCR2 |= SYSCR2_HI12E;
  next("timer connection");
  TCONRI |= TCONRI_SCONE;
  next("IIC_0 format switch");
  DDCSWR |= DDCSWR_SWE;
  next("external bus");
  MDCR |= MDCR_EXPE;
  next("IrDA");
  KBCOMP = 0x80;
  return 0;
}
