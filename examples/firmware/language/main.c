/* Checks the code that GCC makes. Each digest is what the same source gives when it is compiled for the host. */
#include "language.h"

static u32 stream = 1, sum;

u32 next_value(void) {
  static const u32 edges[8] = {0, 1, 0x7F, 0x80, 0x7FFF, 0x8000, 0x7FFFFFFF, 0x80000000};
  stream ^= stream << 13;
  stream ^= stream >> 17;
  stream ^= stream << 5;
  switch (stream >> 29) {
    case 0:
      return edges[stream & 7];
    case 1:
      return ~edges[stream & 7];
    case 2:
      return stream >> (stream & 31);
    default:
      return stream * 2654435761u;
  }
}

void mix(u32 value) {
  sum = (sum << 5 | sum >> 27) + value + 1;
}

u32 digest(void) {
  u32 result = sum;
  stream = 1;
  sum = 0;
  return result;
}

int main(void) {
  serial_open(BAUD(38400));
  STAGE("8 bits", arithmetic8);
  STAGE("16 bits", arithmetic16);
  STAGE("32 bits", arithmetic32);
  STAGE("64 bits", arithmetic64);
  STAGE("bit fields", bit_fields);
  STAGE("switches", switches);
  STAGE("recursion", recursion);
  STAGE("varargs", varargs);
  STAGE("structures", structures);
  return 0;
}
