/* How these programs are told what to do: a test or a debugger fills in their variables, and then sets `request`. */
#ifndef REQUEST_H
#define REQUEST_H

#include "runtime.h"

/* 0 while there is nothing to do. */
volatile u8 request;
/* 1 once the start-up code has cleared the variables, and again after each request. */
volatile u8 ready;

/* Ends the request before, and waits for the next. */
static u8 next_request(void) {
  u8 taken;

  __asm__ volatile("" ::: "memory");
  ready = 1;
  while (!(taken = request)) continue;
  ready = request = 0;
  __asm__ volatile("" ::: "memory");
  return taken;
}

/* Waits for at least this many states. */
static inline void delay(u16 states) {
  u16 turns = states / 4 + 1;

  __asm__ volatile("1: nop\n\tdec.w #1,%0\n\tbne 1b" : "+r"(turns) : : "cc");
}

#endif
