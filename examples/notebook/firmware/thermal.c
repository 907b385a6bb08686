#include "thermal.h"

#include "acpi.h"
#include "fan.h"
#include "log.h"
#include "smbus.h"

#define SENSOR_ADDRESS 0x48
#define TEMPERATURE_REGISTER 0
#define FAILED_POLLS_TO_GIVE_UP 3

/* The fan starts with 30% at 45 °C, and has 100% at 80 °C. */
#define FAN_START 45
#define LEAST_DUTY 30
#define DUTY_PER_DEGREE 2
#define HYSTERESIS 3

static void on_word(bool ok, u16 word);

static struct smbus_read read = {.address = SENSOR_ADDRESS, .command = TEMPERATURE_REGISTER, .done = on_word};
static bool known, cooling;
static bool confirming;
static s8 unconfirmed;
static u8 failed_polls;

u8 thermal_demand(void) {
  if (ec_space.flags & EC_SENSOR_FAILED) return 100;
  if (!cooling) return 0;
  int duty = LEAST_DUTY + (ec_space.temperature - FAN_START) * DUTY_PER_DEGREE;
  return duty < LEAST_DUTY ? LEAST_DUTY : duty > 100 ? 100 : duty;
}

static bool reached(s8 limit, bool already) {
  return ec_space.temperature >= limit - (already ? HYSTERESIS : 0);
}

static void accept(s8 degrees) {
  if (!known || degrees != ec_space.temperature) log_line("temperature: %d C", degrees);
  known = true;
  failed_polls = 0;
  ec_space.temperature = degrees;
  cooling = reached(FAN_START, cooling);
  bool changed = ec_set_flag(EC_SENSOR_FAILED, false);
  changed |= ec_set_flag(EC_HOT, reached(ec_space.hot_limit, ec_space.flags & EC_HOT));
  if (changed) acpi_raise(EVENT_THERMAL);
  fan_update();
}

static void fail(void) {
  if (ec_space.flags & EC_SENSOR_FAILED || ++failed_polls < FAILED_POLLS_TO_GIVE_UP) return;
  known = false;
  ec_set_flag(EC_SENSOR_FAILED, true);
  acpi_raise(EVENT_THERMAL);
  log_line("temperature: no answer from the sensor");
  fan_update();
}

/* The sensor sends no check sum, so a new temperature counts only when it has been read twice in a row. */
static void on_word(bool ok, u16 word) {
  s8 degrees = word;
  if (!ok) fail();
  else if (confirming ? degrees == unconfirmed : known && degrees == ec_space.temperature) accept(degrees);
  else if (!confirming) {
    confirming = true;
    unconfirmed = degrees;
    smbus_read_word(&read);
  }
}

void thermal_poll(void) {
  if (read.queued) return;
  confirming = false;
  smbus_read_word(&read);
}
