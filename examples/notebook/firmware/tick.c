#include "tick.h"

#include "battery.h"
#include "fan.h"
#include "power.h"
#include "tasks.h"
#include "thermal.h"


/* 256 counts of φSUB/128 are a second, and 256 of φ/131072 are 3.4 s. */
#define TICK_MODE (WDT1_TCSR_PSS | 6 << WDT1_TCSR_CKS_SHIFT)
#define WATCHDOG_MODE (WDT0_TCSR_WT_IT | WDT0_TCSR_RST_NMI | 7 << WDT0_TCSR_CKS_SHIFT)

#define SECONDS_PER_BATTERY_POLL 2

static u8 seconds;

INTERRUPT(WOVI1) {
  (void)WDT1_TCSR;
  WRITE_TCSR(WDT1_PASSWORD, TICK_MODE | WDT1_TCSR_TME);
  task_wake(TASK_TICK);
}

/* The watchdog is fed here and not in the handler, so that it notices a task that never returns. */
void tick_task(void) {
  WRITE_TCNT(WDT0_PASSWORD, 0);
  if (!power_host_running()) return;
  thermal_poll();
  fan_poll();
  if (seconds++ % SECONDS_PER_BATTERY_POLL == 0) battery_poll();
}

void tick_start(void) {
  WRITE_TCSR(WDT0_PASSWORD, WATCHDOG_MODE);
  WRITE_TCSR(WDT0_PASSWORD, WATCHDOG_MODE | WDT0_TCSR_TME);
  WRITE_TCSR(WDT1_PASSWORD, TICK_MODE);
  WRITE_TCSR(WDT1_PASSWORD, TICK_MODE | WDT1_TCSR_TME);
  seconds = 0;
  task_wake(TASK_TICK);
}

/* With PSS at 1, SLEEP would lead to watch mode instead of standby (manual 20.2). */
void tick_stop(void) {
  WRITE_TCSR(WDT0_PASSWORD, WATCHDOG_MODE);
  WRITE_TCSR(WDT1_PASSWORD, TICK_MODE);
  WRITE_TCSR(WDT1_PASSWORD, 0);
}
