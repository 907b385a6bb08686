#include "language.h"

static struct {
  unsigned ready : 1, busy : 1;
  signed trim : 5;
  unsigned count : 9;
  u32 address : 20;
  s32 offset : 11;
  u8 last : 1;
} fields;

void bit_fields(void) {
  for (u8 round = 0; round < 200; round++) {
    u32 value = next_value();
    fields.ready = value >> 7;
    fields.busy ^= fields.ready;
    fields.last = fields.busy & !fields.ready;
    fields.trim = value;
    fields.count += (u8)value;
    fields.address ^= value;
    fields.offset = value >> 9;
    if (fields.last) fields.trim /= 2;
    mix(fields.ready | fields.busy << 1 | fields.last << 2);
    mix((s32)fields.trim);
    mix(fields.count);
    mix(fields.address);
    mix((s32)fields.offset);
  }
  CHECK_EQUAL(digest(), 0xA1211766);
}

typedef struct {
  u8 bytes[3];
} Odd;

typedef struct {
  s16 x, y;
} Point;

typedef struct {
  u8 tag;
  u32 words[9];
  Point corner;
  Odd odd;
} Record;

static Point __attribute__((noinline)) turn(Point point) {
  return (Point){point.y, ~point.x};
}

/* It changes its own copy only. */
static Record __attribute__((noinline)) revise(Record record, Odd odd, u32 value) {
  record.tag++;
  record.words[record.tag % 9] += value;
  record.corner = turn(record.corner);
  record.odd = odd;
  return record;
}

static void mix_record(const Record *record) {
  mix(record->tag);
  for (u8 n = 0; n < 9; n++) mix(record->words[n]);
  mix(record->corner.x);
  mix(record->corner.y);
  for (u8 n = 0; n < 3; n++) mix(record->odd.bytes[n]);
}

static Record records[3] = {{7, {1, 2, 3, 0xDEADBEEF}, {-5, 300}, {{9, 8, 7}}}};

void structures(void) {
  for (u8 round = 0; round < 40; round++) {
    u32 value = next_value();
    Odd odds[2] = {{{value, value >> 8, value >> 16}}, {{0}}};
    Record blank = {.tag = round};
    odds[1] = odds[0];
    records[(round + 1) % 3] = revise(records[round % 3], odds[1], value);
    mix_record(&records[round % 3]);
    mix_record(&blank);
  }
  CHECK_EQUAL(digest(), 0x6C3B5F14);
}
