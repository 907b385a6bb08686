#include "smbus.h"

#include "ec_space.h"
#include "tasks.h"

#define MOST_TRIES 4
/* An SMBus device lets go of the bus after 35 ms at the latest. */
#define BUS_TIME_OUT MILLISECONDS(35)
#define RETRY_TIME MILLISECONDS(5)
#define STOP_TIME MICROSECONDS(30)
#define HALF_CLOCK MICROSECONDS(20)
#define MOST_FREEING_CLOCKS 9

#define IIC_PHI_100 5
/* A master that loses the bus becomes a slave. With this reserved address nobody calls it, and no general call does. */
#define NO_ADDRESS 0x7F

/* With SCP at 0, a write to ICCR makes a start or stop condition. Writing 1 to IRIC leaves it alone. */
#define MASTER (ICCR_0_ICE | ICCR_0_MST | ICCR_0_TRS | ICCR_0_ACKE)
#define START_CONDITION (MASTER | ICCR_0_BBSY)
#define STOP_CONDITION MASTER

/* What is under way. */
static enum {
  IDLE,
  STARTING,
  SENDING_ADDRESS,
  SENDING_COMMAND,
  RESTARTING,
  SENDING_READ_ADDRESS,
  RECEIVING,
  /* The rest end by the alarm alone. */
  STOPPING,
  FREEING_CLOCK_HIGH,
  FREEING_CLOCK_LOW,
  RESTING
} step;

static struct smbus_read *current;
static u8 tries, freeing_clocks;
static u8 data[3], received;

INTERRUPT(IICI0) {
  ICCR_0 &= ~ICCR_0_IEIC;
  task_wake(TASK_SMBUS);
}

static u8 length(void) {
  return current->checked ? 3 : 2;
}

/* CRC-8 with the polynomial H'07. */
static u8 crc(u8 sum, u8 byte) {
  sum ^= byte;
  u8 high = sum ^ sum >> 6 ^ sum >> 7;
  return high ^ high << 1 ^ high << 2;
}

static bool data_is_good(void) {
  if (received < length()) return false;
  if (!current->checked) return true;
  u8 sum = crc(crc(crc(0, current->address << 1), current->command), current->address << 1 | 1);
  return crc(crc(sum, data[0]), data[1]) == data[2];
}

static void wait(u8 next, u16 delay) {
  step = next;
  alarm_set(TASK_SMBUS, delay);
}

static void await_interrupt(u8 next) {
  step = next;
  ATOMIC(ICCR_0 |= ICCR_0_IEIC);
}

/* The read lets MST and TRS be set after lost arbitration, and IRIC be cleared. */
static void control(u8 value) {
  ATOMIC((void)ICCR_0; ICCR_0 = value);
}

static void enable(void) {
  control(ICCR_0_ICE | ICCR_0_SCP);
  ICMR_0 = IIC_PHI_100 << ICMR_0_CKS_SHIFT;
  ICXR_0 = ICXR_0_STOPIM | ICXR_0_HNDS | ICXR_0_ALIE;
  CLEAR_FLAG(ICSR_0, 0xFF);
}

/* Lets go of both lines, and gives whoever else has the bus time to finish. */
static void abandon(void) {
  control(ICCR_0_SCP);
  freeing_clocks = 0;
  wait(FREEING_CLOCK_HIGH, BUS_TIME_OUT);
}

static void begin(void) {
  received = 0;
  if (ICCR_0 & ICCR_0_BBSY) {
    abandon();
    return;
  }
  control(MASTER | ICCR_0_SCP);
  control(START_CONDITION);
  alarm_set(TASK_SMBUS, BUS_TIME_OUT);
  await_interrupt(STARTING);
}

static void finish(bool ok) {
  struct smbus_read *read = current;
  u16 word = data[0] | data[1] << 8;
  current = read->next;
  read->queued = false;
  tries = 0;
  step = IDLE;
  read->done(ok, word);
  if (current && step == IDLE) begin();
}

static void try_again(void) {
  ec_space.smbus_errors++;
  wait(RESTING, RETRY_TIME);
}

/* The write sets IRIC again at once, and the end of the frame must not come before that is cleared (manual 13.4.3). */
static void send(u8 byte, u8 next) {
  ATOMIC(ICDR_0 = byte; CLEAR_FLAG(ICCR_0, ICCR_0_IRIC));
  await_interrupt(next);
}

static void stop(void) {
  control(STOP_CONDITION);
  wait(STOPPING, STOP_TIME);
}

/* With HNDS, each read of ICDR gives a byte and starts the next frame (manual 13.4.4). */
static void receive_byte(void) {
  if (received + 1 < length()) {
    if (received + 2 == length()) ICSR_0 |= ICSR_0_ACKB;
    CLEAR_FLAG(ICCR_0, ICCR_0_IRIC);
    data[received++] = ICDR_0;
    await_interrupt(RECEIVING);
  } else {
    control(MASTER | ICCR_0_SCP);
    data[received++] = ICDR_0;
    stop();
  }
}

static void start_receiving(void) {
  control((MASTER & ~ICCR_0_TRS) | ICCR_0_SCP);
  ICSR_0 &= ~ICSR_0_ACKB;
  (void)ICDR_0;
  await_interrupt(RECEIVING);
}

static void after_interrupt(void) {
  u8 status = ICSR_0;
  if (status & ICSR_0_AL) abandon();
  else if (step == STARTING) send(current->address << 1, SENDING_ADDRESS);
  else if (step == RESTARTING) send(current->address << 1 | 1, SENDING_READ_ADDRESS);
  else if (step == RECEIVING) receive_byte();
  else if (status & ICSR_0_ACKB) stop();
  else if (step == SENDING_ADDRESS) send(current->command, SENDING_COMMAND);
  else if (step == SENDING_READ_ADDRESS) start_receiving();
  else {
    control(START_CONDITION);
    await_interrupt(RESTARTING);
  }
}

/* A device that was cut off in the middle of a byte holds SDA low until it has had the rest of its clocks. */
static void free_bus(void) {
  if (!(P9DR & P9_SDA) && freeing_clocks++ < MOST_FREEING_CLOCKS) {
    P5DDR = P5_SCL;
    wait(FREEING_CLOCK_LOW, HALF_CLOCK);
    return;
  }
  enable();
  /* The channel has missed the stop condition, if there was one. This clears BBSY. */
  control(MASTER | ICCR_0_SCP);
  control(STOP_CONDITION);
  try_again();
}

static void after_alarm(void) {
  switch (step) {
    case STOPPING:
      if (ICCR_0 & ICCR_0_BBSY || ICSR_0 & ICSR_0_AL) abandon();
      else if (data_is_good()) finish(true);
      else try_again();
      break;
    case FREEING_CLOCK_HIGH:
      free_bus();
      break;
    case FREEING_CLOCK_LOW:
      P5DDR = 0;
      wait(FREEING_CLOCK_HIGH, HALF_CLOCK);
      break;
    case RESTING:
      if (++tries < MOST_TRIES) begin();
      else finish(false);
      break;
    default:
      abandon();
  }
}

void smbus_task(void) {
  if (alarm_rang(TASK_SMBUS)) after_alarm();
  else if (step > IDLE && step < STOPPING && ICCR_0 & ICCR_0_IRIC) after_interrupt();
}

void smbus_read_word(struct smbus_read *read) {
  struct smbus_read **last = &current;
  while (*last) last = &(*last)->next;
  *last = read;
  read->next = 0;
  read->queued = true;
  if (step == IDLE) begin();
}

bool smbus_idle(void) {
  return step == IDLE;
}

void smbus_start(void) {
  STCR |= STCR_IICE;
  SAR_0 = SAR_0_FS;
  SARX_0 = NO_ADDRESS << SARX_0_SVAX_SHIFT;
  enable();
}
