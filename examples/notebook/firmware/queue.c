#include "queue.h"

bool queue_put_all(struct queue *queue, const u8 *bytes, u8 count) {
  if (count > queue_room(queue)) return false;
  for (; count; count--) {
    queue->bytes[queue->in & queue->mask] = *bytes++;
    queue->in++;
  }
  return true;
}

bool queue_put(struct queue *queue, u8 byte) {
  return queue_put_all(queue, &byte, 1);
}
