#include "kernel.h"
#include "h8s.h"

enum { MOST_TASKS = 4, STACK_LONGS = 64, SAVED_REGISTERS = 7 };

static struct {
  u32 *sp;
  void (*function)(void);
  u16 turns;
  volatile u8 ended;
} tasks[MOST_TASKS];
static u32 stacks[MOST_TASKS - 1][STACK_LONGS];
static u8 count = 1, current;

#define yield() __asm__ volatile("trapa #0" ::: "memory")

/* Called by switch.S with one task's stack pointer; returns the next one's. */
u32 *schedule(u32 *sp) {
  FRC = 0;
  CLEAR_FLAG(TCSR, TCSR_OCFA);
  tasks[current].sp = sp;
  do current = current + 1 == count ? 0 : current + 1;
  while (tasks[current].ended);
  tasks[current].turns++;
  P2DR = 1 << current;
  return tasks[current].sp;
}

static void enter(void) {
  tasks[current].function();
  tasks[current].ended = 1;
  yield();
}

void task_start(void (*function)(void)) {
  u32 *top = stacks[count - 1] + STACK_LONGS;
  /* In both modes, what RTE takes is a longword with CCR at the top and PC at the bottom. CCR = 0 allows interrupts. */
  *--top = (size_t)enter;
  tasks[count].sp = top - SAVED_REGISTERS;
  tasks[count++].function = function;
}

void tasks_run(void) {
  P2DDR = (1 << MOST_TASKS) - 1;
  MSTPCRH &= ~MSTPCRH_MSTP13;
  OCRA = CLOCK_HZ / 2 / 1000 - 1;
  TIER |= TIER_OCIAE;
  for (u8 number = 1; number < count; number++)
    while (!tasks[number].ended) yield();
  TIER &= ~TIER_OCIAE;
}

u16 task_turns(u8 number) {
  return tasks[number].turns;
}
