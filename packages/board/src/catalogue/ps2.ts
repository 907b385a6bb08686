import { Ps2Keyboard, Ps2Mouse } from '@h8s/parts';
import { entry } from './entry';

const OPTIONS = {
  rate: 'frequency',
  replyDelay: 'duration',
  selfTest: 'duration',
  coldStart: 'boolean',
  retransmit: ['packet', 'byte'],
} as const;

const ACTIONS = {
  powerOn: {},
  send: { bytes: 'bytes' },
  badParity: { 'frames?': 'integer' },
  badStopBit: { 'frames?': 'integer' },
  cutOff: { 'clocks?': 'integer', 'pause?': 'duration' },
  stick: { line: ['clock', 'data'] },
  unstick: {},
} as const;

const BUTTON = { 'button?': ['left', 'right', 'middle', 'back', 'forward'] } as const;

const received = {
  listen: (part: Ps2Keyboard | Ps2Mouse, listener: (byte: number) => void) =>
    part.onTransfer(({ from, byte, good }) => from === 'host' && good && listener(byte)),
};

export const PS2_PARTS = {
  'ps2-keyboard': entry(Ps2Keyboard, {
    description: 'A PS/2 keyboard with a US layout.',
    pins: ['clock', 'data'],
    options: { ...OPTIONS, keyTime: 'duration' },
    actions: {
      press: { key: 'text' },
      release: { key: 'text' },
      tap: { keys: 'text', 'hold?': 'duration' },
      type: { text: 'text' },
      ...ACTIONS,
    },
    readings: {
      enabled: 'boolean',
      scanSet: 'integer',
      held: 'names',
      typing: 'boolean',
      pending: 'boolean',
      capsLock: { kind: 'boolean', read: (part) => part.leds.capsLock },
      numLock: { kind: 'boolean', read: (part) => part.leds.numLock },
      scrollLock: { kind: 'boolean', read: (part) => part.leds.scrollLock },
    },
    streams: { received },
  }),
  'ps2-mouse': entry(Ps2Mouse, {
    description: 'A PS/2 mouse.',
    pins: ['clock', 'data'],
    options: { ...OPTIONS, model: ['plain', 'wheel', 'five-button'] },
    actions: {
      move: { x: 'integer', y: 'integer' },
      scroll: { notches: 'integer' },
      press: BUTTON,
      release: BUTTON,
      click: BUTTON,
      ...ACTIONS,
    },
    readings: {
      enabled: 'boolean',
      id: 'integer',
      mode: ['stream', 'remote', 'echo'],
      sampleRate: 'integer',
      resolution: 'integer',
      held: 'names',
      pending: 'boolean',
    },
    streams: { received },
  }),
};
