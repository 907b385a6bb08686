/* The one keyboard that the host sees. It answers the commands, and merges the matrix with a PS/2 keyboard. */
#ifndef KEYBOARD_H
#define KEYBOARD_H

#include "board.h"

#define KEYBOARD_SET_LEDS 0xED
#define KEYBOARD_SET_TYPEMATIC 0xF3

/* The parameters of those two commands. */
struct keyboard_settings {
  u8 leds, typematic;
};

extern struct keyboard_settings keyboard_settings;

/* From the host. */
void keyboard_command(u8 byte);
void keyboard_abandon_command(void);

/* To the host, in set 2. A prefix is always followed at once by the rest of its code. */
bool keyboard_has_byte(void);
u8 keyboard_take_byte(void);

/* From the matrix. The first returns false if there is no room. */
bool keyboard_key_moved(u16 key, bool down);
void keyboard_after_scan(void);

/* From the PS/2 keyboard: one whole scan code. */
bool keyboard_has_room(void);
void keyboard_put_code(const u8 *bytes, u8 count);

#endif
