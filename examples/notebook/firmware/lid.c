#include "lid.h"

#include "acpi.h"
#include "log.h"
#include "power.h"
#include "tasks.h"

#define DEBOUNCE_TIME MILLISECONDS(20)
#define IRQ_BOTH_EDGES 3

static bool bouncing;

INTERRUPT(IRQ0) {
  task_wake(TASK_LID);
}

void lid_task(void) {
  bouncing = !alarm_rang(TASK_LID);
  if (bouncing) {
    alarm_set(TASK_LID, DEBOUNCE_TIME);
    return;
  }
  bool open = P9DR & P9_LID_OPEN;
  if (!ec_set_flag(EC_LID_OPEN, open)) return;
  acpi_raise(EVENT_LID);
  log_line("lid: %s", open ? "open" : "closed");
  if (open) power_wake_host();
}

bool lid_idle(void) {
  return !bouncing;
}

void lid_start(void) {
  ISCRL |= IRQ_BOTH_EDGES << ISCRL_IRQ0SC_SHIFT;
  CLEAR_FLAG(ISR, ISR_IRQ0F);
  IER |= IER_IRQ0E;
  ec_set_flag(EC_LID_OPEN, P9DR & P9_LID_OPEN);
}
