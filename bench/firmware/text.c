/* Bytes and pointers: writes a log as text, compresses it, expands it and parses it. */
#include "workload.h"

#define SIZE 640

static const char *const WORDS[] = {"battery", "charge", "fan", "key", "lid", "level", "sensor", "voltage"};
static u8 text[SIZE + 32], packed[SIZE + 128];
static u16 latest[128];

static u8 *put_number(u8 *to, u16 value) {
  if (value >= 10) to = put_number(to, value / 10);
  *to++ = '0' + value % 10;
  return to;
}

static u16 compose(u16 *seed) {
  u8 *to = text;
  while (to < text + SIZE) {
    u16 choice = random16(seed);
    for (const char *word = WORDS[choice & 7]; *word;) *to++ = *word++;
    if (choice & 8) *to++ = '=', to = put_number(to, choice >> 6);
    *to++ = choice & 48 ? ' ' : '\n';
  }
  return to - text;
}

/* A byte below 128 stands for itself. Two others give the length and distance of an earlier run. */
static u16 pack(u16 length) {
  u8 *to = packed;
  for (u8 n = 0; n < 128; n++) latest[n] = 0;
  for (u16 at = 0; at < length;) {
    u8 slot = (text[at] * 5 + text[at + 1]) & 127, run = 0;
    u16 from = latest[slot];
    latest[slot] = at;
    while (from < at && run < 31 && at + run < length && text[from + run] == text[at + run]) run++;
    if (run < 3) *to++ = text[at++];
    else *to++ = 128 | run << 2 | (at - from) >> 8, *to++ = at - from, at += run;
  }
  return to - packed;
}

static u16 unpack(u16 length) {
  u8 *to = text;
  for (const u8 *from = packed; from < packed + length;) {
    u8 code = *from++;
    if (code < 128) *to++ = code;
    else for (const u8 *earlier = to - ((code & 3) << 8 | *from++), *end = to + (code >> 2 & 31); to < end;) *to++ = *earlier++;
  }
  return to - text;
}

static u32 parse(u16 length) {
  u32 sum = 0;
  u16 name = 0, number = 0;
  for (const u8 *at = text; at < text + length; at++) {
    if (*at >= 'a') name = name * 3 + *at;
    else if (*at >= '0' && *at <= '9') number = number * 10 + *at - '0';
    else if (*at != '=') sum += (u16)(name ^ number), name = number = 0;
  }
  return sum;
}

u32 workload(void) {
  u16 seed = 5;
  u32 total = 0;
  for (u16 round = 0; round < 18000; round++) {
    u16 length = pack(compose(&seed));
    total = rotate(total, 3) + length + parse(unpack(length));
  }
  return total;
}
