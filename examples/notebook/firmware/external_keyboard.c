#include "external_keyboard.h"

#include "keyboard.h"
#include "ps2.h"
#include "scan_codes.h"

#define MOST_TRIES 3

/* The scan code that is arriving. The longest is half of Pause: E1 F0 14 F0 77. */
static u8 code[5], length;

/* The bytes that bring its settings up to date, and how many of them it has yet to acknowledge. */
static u8 update[4], unacknowledged, tries;
static bool out_of_date;

static void send_next(void) {
  if (!unacknowledged && out_of_date) {
    out_of_date = false;
    update[0] = KEYBOARD_SET_LEDS;
    update[1] = keyboard_settings.leds;
    update[2] = KEYBOARD_SET_TYPEMATIC;
    update[3] = keyboard_settings.typematic;
    unacknowledged = LENGTH(update);
    tries = 0;
  }
  if (unacknowledged) ps2_send(PS2_KEYBOARD, update[LENGTH(update) - unacknowledged]);
}

void external_keyboard_update(void) {
  out_of_date = true;
  if (!unacknowledged) send_next();
}

static bool awaiting_answer(void) {
  return unacknowledged && !ps2_sending(PS2_KEYBOARD);
}

static void answered(bool acknowledged) {
  if (acknowledged) {
    unacknowledged--;
    tries = 0;
  } else if (++tries == MOST_TRIES) unacknowledged = 0;
  send_next();
}

static void assemble(u8 byte) {
  /* A keyboard that was interrupted starts its code again. */
  if (byte == PREFIX_EXTENDED || byte == PREFIX_PAUSE || length == LENGTH(code)) length = 0;
  if (byte == PREFIX_BREAK && length && code[length - 1] == PREFIX_BREAK) return;
  code[length++] = byte;
  if (byte == PREFIX_EXTENDED || byte == PREFIX_PAUSE || byte == PREFIX_BREAK) return;
  /* Pause's prefix goes before two codes. */
  if (code[0] == PREFIX_PAUSE && length == (code[1] == PREFIX_BREAK ? 3 : 2)) return;
  keyboard_put_code(code, length);
  length = 0;
}

static bool receive(u8 byte) {
  if (byte == PS2_ACK || byte == PS2_RESEND) {
    if (awaiting_answer()) answered(byte == PS2_ACK);
  } else if (byte == PS2_SELF_TEST_PASSED) {
    /* It has just been plugged in. */
    length = 0;
    external_keyboard_update();
  } else assemble(byte);
  return length || awaiting_answer();
}

/* Most likely none is plugged in. */
static void silent(void) {
  length = 0;
  if (awaiting_answer()) answered(false);
}

void external_keyboard_start(void) {
  static const struct ps2_client client = {.receive = receive, .silent = silent, .has_room = keyboard_has_room};
  ps2_start(PS2_KEYBOARD, &client);
}
