/* What the example firmware has in place of a C library. */
#ifndef RUNTIME_H
#define RUNTIME_H

typedef unsigned char u8;
typedef unsigned short u16;
typedef signed char s8;
typedef short s16;
#ifdef __LP64__ /* The language checks are compiled for the host too. */
typedef unsigned u32;
typedef int s32;
#else
typedef unsigned long u32;
typedef long s32;
#endif
typedef __SIZE_TYPE__ size_t;

/* INTERRUPT(RXI1) { ... } defines isr_RXI1, which the linker script puts in the vector table. */
#if defined __NORMAL_MODE__ && __GNUC__ < 4
/* In normal mode GCC 3.4.6 crashes on a handler that saves ER0 to ER3, so they are saved here. */
#define INTERRUPT(name) \
  void enter_##name(void) { \
    __asm__(".global _isr_" #name "\n_isr_" #name ":\n\tstm.l er0-er3,@-er7\n\tjsr @_handle_" #name \
            "\n\tldm.l @er7+,er0-er3\n\trte"); \
  } \
  void handle_##name(void)
#else
#define INTERRUPT(name) \
  void isr_##name(void) __attribute__((interrupt_handler)); \
  void isr_##name(void)
#endif

/* Put before a function that must run from RAM. */
#define IN_RAM __attribute__((section(".ramtext"), noinline))

/* Reads a register and writes 0 to the flags in `mask`. Any other flag that read as 0 gets 0 too, which leaves it. */
#define CLEAR_FLAG(reg, mask) ((reg) &= (u8) ~(mask))

#define enable_interrupts() __asm__ volatile("andc #0x3F,ccr" ::: "memory", "cc")
#define disable_interrupts() __asm__ volatile("orc #0xC0,ccr" ::: "memory", "cc")
#define cpu_sleep() __asm__ volatile("sleep" ::: "memory")

/* No interrupt is taken straight after ANDC, so one that comes after the test still ends the SLEEP. */
#define SLEEP_UNTIL(condition) \
  do { \
    disable_interrupts(); \
    while (!(condition)) __asm__ volatile("andc #0x3F,ccr\n\tsleep\n\torc #0xC0,ccr" ::: "memory", "cc"); \
    enable_interrupts(); \
  } while (0)

/* Masks interrupts and sleeps, which ends `h8s run`. So does a return from main(). */
void halt(void) __attribute__((noreturn));

#ifndef CLOCK_HZ
#define CLOCK_HZ 10000000ul
#endif

/* Waits at least this long at high speed, and a few states more. It is inline, so it also serves code in RAM. */
#define DELAY_STATES(states) \
  do { \
    u32 turns_ = ((states) + 2) / 3; \
    __asm__ volatile("1:\tdec.l #1,%S0\n\tbne 1b" : "+r"(turns_) : : "cc"); \
  } while (0)
#define DELAY_US(time) DELAY_STATES((time) * (CLOCK_HZ / 1000) / 1000)

/* A watchdog's TCSR is written as a word, behind a password (manual 11.6.1). */
#define WRITE_TCSR(password_register, value) ((password_register) = 0xA500 | (value))
#define WRITE_TCNT(password_register, value) ((password_register) = 0x5A00 | (value))

/* The nearest BRR for a bit rate, with CKS = 0. */
#define BAUD(rate) ((CLOCK_HZ + 16ul * (rate)) / (32ul * (rate)) - 1)

/* Starts SCI_1 with eight data bits, no parity and one stop bit: serial_open(BAUD(38400)). */
void serial_open(u8 brr);
void serial_put(u8 byte);
u8 serial_get(void);
/* Waits until the last stop bit has started. */
void serial_flush(void);
/* Lets the last frame end and switches SCI_1 off, as a change of format or a power-down mode needs. */
void serial_close(void);

void print(const char *text);
void print_hex(u32 value, u8 digits);
void print_decimal(u32 value);

void *memcpy(void *to, const void *from, size_t count);
void *memset(void *to, int value, size_t count);
int memcmp(const void *left, const void *right, size_t count);

#endif
