/* An SMBus master on IIC_0, at 100 kHz. It reads words, tries again when that fails, and frees a stuck bus. */
#ifndef SMBUS_H
#define SMBUS_H

#include "board.h"

struct smbus_read {
  /* Seven bits. */
  u8 address;
  u8 command;
  /* Whether the device sends a packet error code. */
  bool checked;
  /* The first byte on the bus is the word's low one. It may start the next read. */
  void (*done)(bool ok, u16 word);

  /* For smbus.c. */
  bool queued;
  struct smbus_read *next;
};

/* Reads take turns. Until one is done, it must not be changed or given again. */
void smbus_read_word(struct smbus_read *read);
bool smbus_idle(void);

void smbus_start(void);
void smbus_task(void);

#endif
