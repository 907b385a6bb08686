#include "lpc.h"

#include "acpi.h"
#include "i8042.h"
#include "power.h"
#include "tasks.h"

#define IRQ_RISING 2

static volatile bool was_reset;

/* An aborted cycle changes nothing, so ABRT is only cleared. */
INTERRUPT(ERRI) {
  u8 flags = HICR2;
  HICR2 = flags & ~(HICR2_LRST | HICR2_SDWN | HICR2_ABRT);
  if (flags & HICR2_LRST) was_reset = true;
  if (flags & (HICR2_LRST | HICR2_SDWN)) task_wake(TASK_LPC);
}

/* LPCPD has risen. */
INTERRUPT(IRQ1) {
  task_wake(TASK_LPC);
}

void lpc_task(void) {
  if (was_reset) {
    was_reset = false;
    i8042_abandon_command();
    acpi_abandon_command();
  }
  u8 pins = HICR3;
  if (!(pins & HICR3_LPCPD)) {
    i8042_pause();
    /* This lets go of the bus until LPCPD rises (manual 15.4.4). */
    HICR0 |= HICR0_SDWNE;
  } else if (!(pins & HICR3_LRESET)) {
    /* The reset keeps the status registers clear, and nothing interrupts when it ends. */
    i8042_pause();
    alarm_set(TASK_LPC, MILLISECONDS(1));
  } else {
    i8042_resume();
    acpi_resume();
  }
  power_follow_host(pins & HICR3_LPCPD);
}

void lpc_start(void) {
  HICR1 = HICR1_LSCIB;
  HICR0 = HICR0_LPC1E | HICR0_LPC2E | HICR0_FGA20E | HICR0_LSCIE;
  HICR2 = HICR2_IBFIE1 | HICR2_IBFIE2 | HICR2_ERRIE;
  ISCRL |= IRQ_RISING << ISCRL_IRQ1SC_SHIFT;
  CLEAR_FLAG(ISR, ISR_IRQ1F);
  IER |= IER_IRQ1E;
  task_wake(TASK_LPC);
}
