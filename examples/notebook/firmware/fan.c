#include "fan.h"

#include "acpi.h"
#include "log.h"
#include "power.h"
#include "tasks.h"
#include "thermal.h"

/* At φ/2, each per cent of the period is two counts. Match A starts a pulse, and match B ends it. */
#define COUNTS_PER_PERCENT 2
#define TMR_PHI_2 1
#define CLEAR_ON_MATCH_A 1
#define HIGH_AT_A_LOW_AT_B 6

#define PULSES_PER_TURN 2
/* The speed in rpm times the counts between two pulses. */
#define SPEED_TIMES_PERIOD (COUNTS_PER_SECOND * 60 / PULSES_PER_TURN)
#define SHORTEST_PERIOD (SPEED_TIMES_PERIOD / 20000)
/* Long enough for two pulses at 600 rpm. */
#define MEASURING_TIME MILLISECONDS(100)
#define STILL_POLLS_TO_STALL 3

static volatile u16 captures[2];
static volatile u8 captured;
static bool turning;
static u8 still_polls;

INTERRUPT(ICIA) {
  captures[captured++] = FRT_ICRA;
  CLEAR_FLAG(TCSR, TCSR_ICFA);
  if (captured < LENGTH(captures)) return;
  TIER &= ~TIER_ICIAE;
  task_wake(TASK_FAN);
}

static void drive(u8 duty) {
  P4DR = duty ? P4DR | P4_FAN : P4DR & ~P4_FAN;
  /* The timer cannot give 0 or 100%, so the port does. */
  if (duty == 0 || duty == 100) TCSR_1 = 0;
  else {
    TCORB_1 = duty * COUNTS_PER_PERCENT - 1;
    TCSR_1 = HIGH_AT_A_LOW_AT_B << TCSR_1_OS_SHIFT;
  }
}

void fan_update(void) {
  u8 duty = thermal_demand();
  if (duty < ec_space.fan_least_duty) duty = ec_space.fan_least_duty;
  if (!power_host_running()) duty = 0;
  if (duty == ec_space.fan_duty) return;
  ec_space.fan_duty = duty;
  drive(duty);
  log_line("fan: %d%%", duty);
}

void fan_poll(void) {
  if (!ec_space.fan_duty && !turning && !still_polls) return;
  ATOMIC({
    captured = 0;
    CLEAR_FLAG(TCSR, TCSR_ICFA);
    TIER |= TIER_ICIAE;
  });
  alarm_set(TASK_FAN, MEASURING_TIME);
}

void fan_task(void) {
  ATOMIC(TIER &= ~TIER_ICIAE);
  alarm_cancel(TASK_FAN);
  turning = captured == LENGTH(captures);
  u16 period = captures[1] - captures[0];
  if (turning && period < SHORTEST_PERIOD) return;
  set_ec_word(ec_space.fan_speed, turning ? SPEED_TIMES_PERIOD / period : 0);

  if (turning || !ec_space.fan_duty) still_polls = 0;
  else if (still_polls < STILL_POLLS_TO_STALL) still_polls++;
  if (!ec_set_flag(EC_FAN_STALLED, still_polls == STILL_POLLS_TO_STALL)) return;
  acpi_raise(EVENT_FAN);
  log_line(still_polls ? "fan: stalled" : "fan: no longer stalled");
}

void fan_start(void) {
  P4DDR = P4_FAN;
  STCR |= STCR_ICKS1;
  TCORA_1 = 100 * COUNTS_PER_PERCENT - 1;
  TCR_1 = CLEAR_ON_MATCH_A << TCR_1_CCLR_SHIFT | TMR_PHI_2 << TCR_1_CKS_SHIFT;
}
