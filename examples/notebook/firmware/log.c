#include "log.h"

#include <stdarg.h>

#include "queue.h"

#define LONGEST_LINE 64

struct line {
  u8 length;
  u8 text[LONGEST_LINE + 1];
};

QUEUE(output, 128);

INTERRUPT(TXI1) {
  if (queue_length(&output)) {
    TDR_1 = queue_take(&output);
    CLEAR_FLAG(SSR_1, SSR_1_TDRE);
  } else SCR_1 &= ~SCR_1_TIE;
}

static void add(struct line *line, char character) {
  if (line->length < LONGEST_LINE) line->text[line->length++] = character;
}

static void add_digits(struct line *line, u16 value) {
  if (value >= 10) add_digits(line, value / 10);
  add(line, '0' + value % 10);
}

void log_line(const char *format, ...) {
  struct line line;
  va_list values;
  line.length = 0;
  va_start(values, format);
  for (; *format; format++) {
    if (*format != '%') add(&line, *format);
    else if (*++format == 's') {
      for (const char *text = va_arg(values, const char *); *text; text++) add(&line, *text);
    } else if (*format == 'd') {
      int value = va_arg(values, int);
      if (value < 0) add(&line, '-');
      add_digits(&line, value < 0 ? -value : value);
    } else add(&line, *format);
  }
  va_end(values);
  line.text[line.length++] = '\n';
  if (queue_put_all(&output, line.text, line.length)) ATOMIC(SCR_1 |= SCR_1_TIE);
}

bool log_idle(void) {
  return !queue_length(&output) && SSR_1 & SSR_1_TEND;
}

void log_start(void) {
  serial_open(BAUD(38400));
  SCR_1 = SCR_1_TE;
}

/* Standby must find the SCI switched off (manual 12.8.6). */
void log_stop(void) {
  ATOMIC(SCR_1 = 0);
}
