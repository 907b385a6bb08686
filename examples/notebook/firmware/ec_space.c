#include "ec_space.h"

#include <stddef.h>

#include "fan.h"

#define ADDRESS_OF(field) offsetof(struct ec_space, field)

typedef char ec_space_has_256_bytes[sizeof(struct ec_space) == 256 ? 1 : -1];

struct ec_space ec_space = {.version = EC_VERSION, .hot_limit = 85};

bool ec_set_flag(u8 flag, bool on) {
  if (on == ((ec_space.flags & flag) != 0)) return false;
  ec_space.flags ^= flag;
  return true;
}

u8 ec_read(u8 address) {
  return ((const u8 *)&ec_space)[address];
}

void ec_write(u8 address, u8 value) {
  if (address >= ADDRESS_OF(scratch)) ec_space.scratch[address - ADDRESS_OF(scratch)] = value;
  else if (address == ADDRESS_OF(hot_limit)) ec_space.hot_limit = value;
  else if (address == ADDRESS_OF(fan_least_duty)) {
    ec_space.fan_least_duty = value < 100 ? value : 100;
    fan_update();
  }
}
