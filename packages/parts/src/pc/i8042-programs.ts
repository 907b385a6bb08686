import { formatDuration, formatHex } from '@h8s/bus';
import { NO_ANSWER } from './port-bus';
import { Failure, IBF, OBF, PATIENCE, type Program, put, ready } from './steps';

export const DATA = 0x60;
export const STATUS = 0x64;

// Bits of the status port.
export const UNLOCKED = 0x10;
export const FROM_MOUSE = 0x20;
const TIME_OUT = 0x40;

export const ACK = 0xfa;
export const RESEND = 0xfe;
export const REFUSED = 0xfc;
const RESET = 0xff;
const WRITE_MOUSE = 0xd4;

// Linux's limits.
const ACK_TIME = 200e6;
const RESET_ACK_TIME = 1e9;
const RESET_TIME = 4e9;
const TRIES = 3;

export type Device = 'keyboard' | 'mouse';

/**
 * What a program can ask the interrupt handler for. Each gives the byte, with the status above it. Bytes that it does
 * not ask for go to the queues.
 */
export const WANTS = {
  any: "a byte at port H'60",
  irq12: 'a byte with IRQ12',
  empty: "OBF to be 0 at port H'64",
  keyboard: 'a reply from the keyboard',
  mouse: 'a reply from the mouse',
  keyboardAck: 'an acknowledgement from the keyboard',
  mouseAck: 'an acknowledgement from the mouse',
} as const;

export function* receive(want: keyof typeof WANTS, within = PATIENCE): Program<number> {
  const result = yield { op: 'own', what: WANTS[want], within };
  if (result === NO_ANSWER) throw new Failure(`waited ${formatDuration(within)} for ${WANTS[want]}`, true);
  return result;
}

/** How many bytes a standard controller answers a command with. */
export function controllerReplies(command: number): number {
  return (command >= 0x20 && command < 0x40) || [0xa4, 0xa9, 0xaa, 0xab, 0xc0, 0xd0, 0xd2, 0xd3, 0xe0].includes(command)
    ? 1
    : 0;
}

/** How many bytes follow the acknowledgements. */
export function deviceReplies(device: Device, [command, parameter]: readonly number[], packetSize = 3): number {
  const counts: Record<number, number> =
    device === 'keyboard'
      ? { 0xee: 1, 0xf0: parameter === 0 ? 1 : 0, 0xf2: 2, [RESEND]: 1, [RESET]: 1 }
      : { 0xe9: 3, 0xeb: packetSize, 0xf2: 1, [RESEND]: packetSize, [RESET]: 2 };
  return counts[command] ?? 0;
}

/** Sends a command and its parameters to the controller. A byte that was waiting is not taken for its reply. */
export function* write([command, ...parameters]: readonly number[], expectReply: boolean): Program<void> {
  if (expectReply && (yield* ready(STATUS, IBF)) & OBF) yield* receive('empty');
  yield* put(STATUS, STATUS, command);
  for (const parameter of parameters) yield* put(STATUS, DATA, parameter);
}

/** Gives each reply with the status above it. */
export function* command(values: readonly number[], replies = controllerReplies(values[0])): Program<number[]> {
  yield* write(values, replies > 0);
  if (replies === 0) yield* ready(STATUS, IBF);
  const results = [];
  while (results.length < replies) results.push(yield* receive('any'));
  return results;
}

function* sendByte(device: Device, value: number, acknowledged: boolean): Program<void> {
  for (let tries = 1; ; tries++) {
    if (device === 'mouse') yield* put(STATUS, STATUS, WRITE_MOUSE);
    yield* put(STATUS, DATA, value);
    if (!acknowledged) return;
    const result = yield* receive(`${device}Ack`, value === RESET ? RESET_ACK_TIME : ACK_TIME);
    const answer = result & 0xff;
    if (answer === ACK) return;
    if ((result >> 8) & TIME_OUT) throw new Failure(`the controller reports no ${device}`);
    if (answer === REFUSED || tries === TRIES) {
      throw new Failure(`the ${device} answered ${formatHex(value)} with ${formatHex(answer)}`);
    }
  }
}

/** Sends a command and its parameters to a device. Gives the bytes that follow the acknowledgements. */
export function* deviceCommand(
  device: Device,
  values: readonly number[],
  replies = deviceReplies(device, values),
): Program<number[]> {
  const [first] = values;
  const acknowledged = first !== RESEND && !(device === 'keyboard' && first === 0xee);
  for (const value of values) yield* sendByte(device, value, acknowledged);
  const results = [];
  while (results.length < replies)
    results.push((yield* receive(device, first === RESET ? RESET_TIME : PATIENCE)) & 0xff);
  return results;
}

export function* gateA20(on: boolean): Program<number[]> {
  yield* write([0xd1, on ? 0xdf : 0xdd], false);
  return yield* command([0xff]);
}
