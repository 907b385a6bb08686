/* Calls, recursion and branches on random data: a quicksort through a function pointer, a heapsort and a search. */
#include "workload.h"

#define COUNT 400

typedef struct {
  u16 key;
  u16 serial;
} Item;
typedef int (*Before)(const Item *, const Item *);

static Item items[COUNT];

static int by_key(const Item *a, const Item *b) {
  return a->key != b->key ? a->key < b->key : a->serial < b->serial;
}

static int by_low_byte(const Item *a, const Item *b) {
  return (u8)a->key != (u8)b->key ? (u8)a->key < (u8)b->key : a->serial > b->serial;
}

static void swap(Item *a, Item *b) {
  Item kept = *a;
  *a = *b;
  *b = kept;
}

static void quicksort(Item *first, Item *end, Before before) {
  while (end - first > 1) {
    Item *split = first;
    swap(first + (end - first) / 2, end - 1);
    for (Item *item = first; item < end - 1; item++)
      if (before(item, end - 1)) swap(item, split++);
    swap(split, end - 1);
    if (split - first < end - split) quicksort(first, split, before), first = split + 1;
    else quicksort(split + 1, end, before), end = split;
  }
}

static void sift(u16 parent, u16 count) {
  for (u16 child; (child = 2 * parent + 1) < count; parent = child) {
    if (child + 1 < count && items[child].key < items[child + 1].key) child++;
    if (items[parent].key >= items[child].key) return;
    swap(items + parent, items + child);
  }
}

static u16 search(u16 key) {
  u16 low = 0, high = COUNT;
  while (low < high) {
    u16 middle = (low + high) / 2;
    if (items[middle].key < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

u32 workload(void) {
  u16 seed = 7;
  u32 total = 0;
  for (u16 round = 0; round < 3000; round++) {
    for (u16 n = 0; n < COUNT; n++) items[n] = (Item){random16(&seed), n};
    quicksort(items, items + COUNT, round & 1 ? by_key : by_low_byte);
    for (u16 n = 0; n < COUNT; n++) total = rotate(total, 1) + items[n].serial, items[n].key = random16(&seed);
    for (u16 n = COUNT / 2; n--;) sift(n, COUNT);
    for (u16 n = COUNT; --n;) swap(items, items + n), sift(0, n);
    for (u16 n = 0; n < 100; n++) total += search(random16(&seed));
  }
  return total;
}
