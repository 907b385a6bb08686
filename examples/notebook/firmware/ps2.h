/* The PS/2 ports: frames in both directions, asking again for a bad one, time-outs, and holding a device off. */
#ifndef PS2_H
#define PS2_H

#include "board.h"

#define PS2_SELF_TEST_PASSED 0xAA
#define PS2_ACK 0xFA
#define PS2_RESEND 0xFE

enum ps2_channel { PS2_KEYBOARD, PS2_MOUSE };

/* The results of an 8042's port test. */
enum ps2_fault { PS2_NO_FAULT = 0, PS2_CLOCK_STUCK = 1, PS2_DATA_STUCK = 3 };

/* Whoever speaks a device's protocol. */
struct ps2_client {
  /* Takes a good byte. Returns whether more are due. Until then the port neither sends nor holds the device off. */
  bool (*receive)(u8 byte);
  /* A byte was lost, and the device is about to repeat itself. May be null. */
  void (*repeating)(void);
  /* The device did not take a byte, or did not send one that was due. */
  void (*silent)(void);
  /* Whether a whole scan code or packet would fit. If not, the device is held off until `ps2_poll`. */
  bool (*has_room)(void);
};

void ps2_start(enum ps2_channel channel, const struct ps2_client *client);
/* Sends a byte when the line is free. It ends in `receive` or `silent`, and only then may the next be given. */
void ps2_send(enum ps2_channel channel, u8 byte);
/* Whether that byte has yet to go, so that what arrives is not its reply. */
bool ps2_sending(enum ps2_channel channel);
/* Says that `has_room` may have become true. */
void ps2_poll(enum ps2_channel channel);
enum ps2_fault ps2_test(enum ps2_channel channel);

/* Holds both devices off once they have finished, or lets them go on. They keep what they have to say. */
void ps2_hold(bool hold);
bool ps2_held(void);
/* Standby resets the channels. */
void ps2_restart(void);

void ps2_keyboard_task(void);
void ps2_mouse_task(void);

#endif
