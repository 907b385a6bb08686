/* The 256 bytes that the host reads and writes through the ACPI EC. ../README.md and ../ec.ts have the same map. */
#ifndef EC_SPACE_H
#define EC_SPACE_H

#include "board.h"

#define EC_VERSION 1

/* Bits of `flags`. */
#define EC_LID_OPEN 0x01
#define EC_BATTERY_PRESENT 0x02
#define EC_CHARGING 0x04
#define EC_BATTERY_LOW 0x08
#define EC_HOT 0x10
#define EC_SENSOR_FAILED 0x20
#define EC_FAN_STALLED 0x40
#define EC_WATCHDOG_RESET 0x80

/* Each says that something has changed, and the host reads what it is now. */
enum ec_event {
  EVENT_LID = 0x10,
  EVENT_BATTERY = 0x20,
  EVENT_BATTERY_LOW = 0x21,
  EVENT_THERMAL = 0x30,
  EVENT_FAN = 0x31
};

/* In the host's byte order, which is not the chip's. */
typedef u8 ec_word[2];

struct ec_space {
  u8 version; /* H'00 */
  u8 flags;
  u8 smbus_errors;
  u8 ps2_errors;
  u8 reserved_04[12];

  s8 temperature; /* H'10 */
  s8 hot_limit;
  u8 reserved_12[14];

  u8 fan_duty; /* H'20 */
  u8 fan_least_duty;
  ec_word fan_speed;
  u8 reserved_24[12];

  ec_word battery_charge; /* H'30 */
  ec_word battery_voltage;
  ec_word battery_current;
  ec_word battery_remaining;
  ec_word battery_capacity;
  u8 reserved_3a[70];

  u8 scratch[128]; /* H'80 */
};

extern struct ec_space ec_space;

static inline void set_ec_word(ec_word word, u16 value) {
  word[0] = value;
  word[1] = value >> 8;
}

/* Returns whether that changed it. */
bool ec_set_flag(u8 flag, bool on);

u8 ec_read(u8 address);
/* A write to a read-only address is ignored. */
void ec_write(u8 address, u8 value);

#endif
