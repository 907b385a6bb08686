/* A first-in, first-out queue of bytes. A task may put while a handler takes. */
#ifndef QUEUE_H
#define QUEUE_H

#include "board.h"

struct queue {
  volatile u8 *bytes;
  u8 mask;
  /* How many bytes have gone in and out, modulo 256. */
  volatile u8 in, out;
};

/* The size is a power of two, up to 128. */
#define QUEUE(name, size) \
  static volatile u8 name##_bytes[size]; \
  static struct queue name = {name##_bytes, (size) - 1, 0, 0}

static inline u8 queue_length(const struct queue *queue) {
  return queue->in - queue->out;
}

static inline u8 queue_room(const struct queue *queue) {
  return queue->mask + 1 - queue_length(queue);
}

static inline u8 queue_peek(const struct queue *queue, u8 index) {
  return queue->bytes[(queue->out + index) & queue->mask];
}

static inline u8 queue_take(struct queue *queue) {
  u8 byte = queue_peek(queue, 0);
  queue->out++;
  return byte;
}

static inline void queue_clear(struct queue *queue) {
  queue->out = queue->in;
}

/* Puts all the bytes, or none if they do not fit. */
bool queue_put_all(struct queue *queue, const u8 *bytes, u8 count);
bool queue_put(struct queue *queue, u8 byte);

#endif
