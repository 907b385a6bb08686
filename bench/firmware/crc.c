/* Tight loops: a CRC-16 bit by bit, a CRC-32 by table, and Fletcher's checksum. */
#include "workload.h"

static u32 table[256];
static u8 data[1024];

u32 workload(void) {
  u16 seed = 1;
  u32 total = 0;
  for (u16 n = 0; n < 256; n++) {
    u32 crc = n;
    for (u8 bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xEDB88320 : crc >> 1;
    table[n] = crc;
  }
  for (u16 round = 0; round < 14000; round++) {
    u16 crc16 = round, low = 0, high = 0;
    u32 crc32 = ~total;
    for (u16 n = 0; n < sizeof data; n += 4) data[n + (round & 3)] = random16(&seed);
    for (u16 n = 0; n < sizeof data; n++) {
      crc16 ^= (u16)data[n] << 8;
      for (u8 bit = 0; bit < 8; bit++) crc16 = crc16 & 0x8000 ? crc16 << 1 ^ 0x1021 : crc16 << 1;
    }
    for (u16 n = 0; n < sizeof data; n++) crc32 = table[(u8)crc32 ^ data[n]] ^ crc32 >> 8;
    for (u16 n = 0; n < sizeof data; n++) {
      if ((low += data[n]) >= 255) low -= 255;
      if ((high += low) >= 255) high -= 255;
    }
    total = crc32 + crc16 + ((u32)high << 16 | low);
  }
  return total;
}
