/* A jump table taken every few instructions: a stack machine that counts the steps of Collatz sequences. */
#include "workload.h"

enum { PUSH, LOAD, STORE, DUP, ADD, SUB, AND, XOR, HALVE, LESS, JUMP, JUMP_IF_0, CALL, RETURN, STOP };
enum { START, VALUE, STEPS, CHECK };

/* Not const, so that the compiler cannot run it. */
u8 program[] = {
    /*  0 */ LOAD, START, STORE, VALUE,
    /*  4 */ PUSH, 1, LOAD, VALUE, LESS, JUMP_IF_0, 29,
    /* 11 */ CALL, 30, LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    /* 20 */ LOAD, CHECK, LOAD, VALUE, XOR, STORE, CHECK, JUMP, 4,
    /* 29 */ STOP,
    /* 30 */ LOAD, VALUE, DUP, PUSH, 1, AND, JUMP_IF_0, 45,
    /* 38 */ DUP, DUP, ADD, ADD, PUSH, 1, ADD,
    /* 45 */ HALVE, STORE, VALUE, RETURN,
};
u32 variables[4];

static void run(void) {
  u32 stack[8], *top = stack;
  const u8 *pc = program, *callers[4], **caller = callers;
  for (;;) {
    switch (*pc++) {
      case PUSH: *++top = *pc++; break;
      case LOAD: *++top = variables[*pc++]; break;
      case STORE: variables[*pc++] = *top--; break;
      case DUP: top[1] = top[0], top++; break;
      case ADD: top--, top[0] += top[1]; break;
      case SUB: top--, top[0] -= top[1]; break;
      case AND: top--, top[0] &= top[1]; break;
      case XOR: top--, top[0] ^= top[1]; break;
      case HALVE: top[0] >>= 1; break;
      case LESS: top--, top[0] = top[0] < top[1]; break;
      case JUMP: pc = program + *pc; break;
      case JUMP_IF_0: pc = *top-- ? pc + 1 : program + *pc; break;
      case CALL: *caller++ = pc + 1, pc = program + *pc; break;
      case RETURN: pc = *--caller; break;
      default: return;
    }
  }
}

u32 workload(void) {
  for (variables[START] = 1; variables[START] < 40000; variables[START]++) run();
  return variables[STEPS] ^ variables[CHECK] << 8;
}
