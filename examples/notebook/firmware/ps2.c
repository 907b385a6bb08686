#include "ps2.h"

#include "ec_space.h"
#include "tasks.h"

#define INHIBIT_TIME MICROSECONDS(100)
#define FRAME_TIME MILLISECONDS(2)
/* A device has 15 ms to start clocking, and 20 ms to reply. */
#define SEND_TIME MILLISECONDS(17)
#define REPLY_TIME MILLISECONDS(25)
#define MOST_RESENDS 8

/* The channels are alike, so channel 0's field names serve. Writing 1 to a flag leaves it alone. */
#define RECEIVE_MODE (KBCRH_0_KBIOE | KBCRH_0_KBFSEL | KBCRH_0_KBIE)
#define CLOCK_FALL_MODE (KBCRH_0_KBIOE | KBCRH_0_KBIE)
#define FLAGS (KBCRH_0_KBF | KBCRH_0_PER)
#define RESERVED 0x10
#define LINES_FREE (RESERVED | KBCRL_0_KCLKO | KBCRL_0_KDO)
#define CLOCK_LOW (LINES_FREE & ~KBCRL_0_KCLKO)
#define DATA_LOW (LINES_FREE & ~KBCRL_0_KDO)

struct registers {
  u8 KBCRH, KBCRL, KBBR;
};

enum state {
  HOLDING,
  LISTENING,
  RECEIVING,
  /* The steps of sending. The handler takes it from SENDING to one of the last two. */
  INHIBITING,
  SENDING,
  SENT,
  NOT_ACKNOWLEDGED
};

struct port {
  volatile struct registers *registers;
  u8 clock_pin;
  u8 task;
  const struct ps2_client *client;
  volatile u8 state;
  /* The bits still to send, lowest first. */
  volatile u16 frame;
  bool byte_due;
  bool has_command;
  u8 command;
  /* Bad frames in a row, and whether the frame being sent asks for the last again. */
  u8 resends;
  bool asking_again;
  /* Whether the last frame in either direction timed out. */
  bool timed_out;
};

static struct port ports[] = {
  [PS2_KEYBOARD] = {.registers = (void *)&KBCRH_0, .clock_pin = PA_KEYBOARD_CLOCK, .task = TASK_KEYBOARD_PORT},
  [PS2_MOUSE] = {.registers = (void *)&KBCRH_1, .clock_pin = PA_MOUSE_CLOCK, .task = TASK_MOUSE_PORT},
};

static bool holding_all;

/* Clears both flags, which takes a read first. */
static inline void set_mode(volatile struct registers *kbc, u8 mode) {
  (void)kbc->KBCRH;
  kbc->KBCRH = mode;
}

/* The hardware only receives. To send, each fall of the clock interrupts for the next bit (manual 14.4.2). */
static inline __attribute__((always_inline)) void on_interrupt(struct port *port, enum task task) {
  volatile struct registers *kbc = port->registers;
  if (port->state != SENDING) {
    /* KBF stays set, so the channel holds the clock low until the task has the byte. */
    kbc->KBCRH = (RECEIVE_MODE & ~KBCRH_0_KBIE) | FLAGS;
  } else if (port->frame) {
    kbc->KBCRL = port->frame & 1 ? LINES_FREE : DATA_LOW;
    port->frame >>= 1;
    set_mode(kbc, CLOCK_FALL_MODE);
    return;
  } else {
    port->state = kbc->KBCRH & KBCRH_0_KDI ? NOT_ACKNOWLEDGED : SENT;
    set_mode(kbc, RECEIVE_MODE);
    kbc->KBCRL = LINES_FREE | KBCRL_0_KBE;
  }
  task_wake(task);
}

INTERRUPT(KBIA) {
  on_interrupt(&ports[PS2_KEYBOARD], TASK_KEYBOARD_PORT);
}

INTERRUPT(KBIB) {
  on_interrupt(&ports[PS2_MOUSE], TASK_MOUSE_PORT);
}

/* A channel has no time-out, and no interrupt as a frame starts. The key-sense input on its clock pin gives one. */
INTERRUPT(IRQ7) {
  if (KBCRL_0 & KBCRL_0_RXCR) {
    KMIMRA |= PA_KEYBOARD_CLOCK;
    task_wake(TASK_KEYBOARD_PORT);
  }
  if (KBCRL_1 & KBCRL_1_RXCR) {
    KMIMRA |= PA_MOUSE_CLOCK;
    task_wake(TASK_MOUSE_PORT);
  }
}

/* Pulls the clock low, and forgets any frame. */
static void hold(struct port *port) {
  ATOMIC({
    KMIMRA |= port->clock_pin;
    port->state = HOLDING;
    set_mode(port->registers, RECEIVE_MODE);
    port->registers->KBCRL = CLOCK_LOW;
    set_mode(port->registers, RECEIVE_MODE);
  });
  alarm_cancel(port->task);
}

static void listen(struct port *port) {
  port->state = LISTENING;
  port->registers->KBCRL = LINES_FREE | KBCRL_0_KBE;
  /* The two clocks share IRQ7, so one that is stuck low would hide the other. */
  if (!port->timed_out || PAPIN & port->clock_pin) ATOMIC(KMIMRA &= ~port->clock_pin);
  if (port->byte_due) alarm_set(port->task, REPLY_TIME);
}

static void request_to_send(struct port *port, u8 byte) {
  bool parity = true;
  for (u8 bits = byte; bits; bits &= bits - 1) parity = !parity;
  hold(port);
  port->frame = byte | (parity ? 0x100 : 0) | 0x200;
  port->state = INHIBITING;
  alarm_set(port->task, INHIBIT_TIME);
}

static void send_start_bit(struct port *port) {
  port->state = SENDING;
  set_mode(port->registers, CLOCK_FALL_MODE);
  port->registers->KBCRL = CLOCK_LOW & DATA_LOW;
  port->registers->KBCRL = DATA_LOW;
  alarm_set(port->task, SEND_TIME);
}

/* Between frames: decides whose turn it is. */
static void go_on(struct port *port) {
  if (!port->byte_due && port->has_command) request_to_send(port, port->command);
  else if (!port->byte_due && (holding_all || !port->client->has_room())) hold(port);
  else if (port->state == HOLDING) listen(port);
}

static void end_sending(struct port *port) {
  if (!port->asking_again) port->has_command = false;
  port->asking_again = false;
}

static void give_up(struct port *port) {
  hold(port);
  port->byte_due = false;
  port->resends = 0;
  port->client->silent();
  go_on(port);
}

static void ask_again(struct port *port) {
  ec_space.ps2_errors++;
  if (port->resends++ == MOST_RESENDS) {
    give_up(port);
    return;
  }
  if (port->client->repeating) port->client->repeating();
  port->asking_again = true;
  request_to_send(port, PS2_RESEND);
}

static void take_frame(struct port *port, u8 status) {
  u8 byte = port->registers->KBBR;
  hold(port);
  port->timed_out = false;
  if (status & KBCRH_0_PER || !(status & KBCRH_0_KBS)) ask_again(port);
  else {
    port->resends = 0;
    port->byte_due = port->client->receive(byte);
    go_on(port);
  }
}

static void drop_unfinished_frame(struct port *port, u8 falls, u8 status) {
  port->timed_out = true;
  /* One fall is noise. And a device takes a stuck clock for an inhibit, after which it starts again unasked. */
  if (falls > 1 && status & KBCRH_0_KCLKI) ask_again(port);
  else {
    if (falls > 1 && port->client->repeating) port->client->repeating();
    hold(port);
    go_on(port);
  }
}

static void receive(struct port *port, bool late) {
  /* In this order, a frame that ends between the two reads is not missed. */
  u8 falls = port->registers->KBCRL & KBCRL_0_RXCR;
  u8 status = port->registers->KBCRH;
  if (status & KBCRH_0_KBF) take_frame(port, status);
  else if (port->state == RECEIVING) {
    if (late) drop_unfinished_frame(port, falls, status);
  } else if (falls) {
    port->state = RECEIVING;
    alarm_set(port->task, FRAME_TIME);
  } else if (late) give_up(port);
  else go_on(port);
}

static void serve(struct port *port) {
  bool late = alarm_rang(port->task);
  switch (port->state) {
    case HOLDING:
      go_on(port);
      break;
    case LISTENING:
    case RECEIVING:
      receive(port, late);
      break;
    case INHIBITING:
      if (late) send_start_bit(port);
      break;
    case SENT:
      end_sending(port);
      port->timed_out = false;
      port->byte_due = true;
      listen(port);
      receive(port, false);
      break;
    default:
      if (port->state == SENDING && !late) break;
      end_sending(port);
      port->timed_out = true;
      give_up(port);
  }
}

void ps2_keyboard_task(void) {
  serve(&ports[PS2_KEYBOARD]);
}

void ps2_mouse_task(void) {
  serve(&ports[PS2_MOUSE]);
}

void ps2_send(enum ps2_channel channel, u8 byte) {
  ports[channel].command = byte;
  ports[channel].has_command = true;
  task_wake(ports[channel].task);
}

bool ps2_sending(enum ps2_channel channel) {
  return ports[channel].has_command;
}

void ps2_poll(enum ps2_channel channel) {
  if (ports[channel].state == HOLDING) task_wake(ports[channel].task);
}

/* A low line is usually just traffic. It counts as stuck if the last frame timed out too. */
enum ps2_fault ps2_test(enum ps2_channel channel) {
  const struct port *port = &ports[channel];
  u8 status = port->registers->KBCRH;
  if (!port->timed_out || port->state > RECEIVING) return PS2_NO_FAULT;
  if (!(status & KBCRH_0_KCLKI) && port->state != HOLDING) return PS2_CLOCK_STUCK;
  return status & KBCRH_0_KDI ? PS2_NO_FAULT : PS2_DATA_STUCK;
}

void ps2_hold(bool hold) {
  holding_all = hold;
  task_wake(TASK_KEYBOARD_PORT);
  task_wake(TASK_MOUSE_PORT);
}

bool ps2_held(void) {
  return ports[PS2_KEYBOARD].state == HOLDING && ports[PS2_MOUSE].state == HOLDING;
}

static void enable(struct port *port) {
  /* The clock is low already, so KBE must be 0 as the channel takes the pins (manual 14.5.1). */
  port->registers->KBCRL = CLOCK_LOW;
  port->registers->KBCRH = RECEIVE_MODE;
}

void ps2_restart(void) {
  enable(&ports[PS2_KEYBOARD]);
  enable(&ports[PS2_MOUSE]);
}

void ps2_start(enum ps2_channel channel, const struct ps2_client *client) {
  ports[channel].client = client;
  enable(&ports[channel]);
  task_wake(ports[channel].task);
}
