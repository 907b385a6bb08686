import { Board } from '@h8s/board';
import { Pin } from '@h8s/bus';
import { I2cTarget } from '@h8s/parts';
import { expect } from 'vitest';
import { Analyser, hex, join, wiresOf } from './i2c';
import { Program } from './program';

/** A third device, which keeps each message that ends with a stop. */
class Recorder extends I2cTarget<{ bytes: number[]; messages: number[][] }> {
  get messages(): number[][] {
    return this.state.messages;
  }

  protected override begin(): void {
    this.state.bytes = [];
  }

  protected receive(byte: number): boolean {
    return this.state.bytes.push(byte) > 0;
  }

  protected transmit(): number {
    return 0xff;
  }

  protected override finish(ending: string): void {
    if (ending === 'stop') this.state.messages.push(this.state.bytes);
  }
}

interface Contest {
  clocks: string[];
  /** ALSL or 0. */
  options: number;
  /** Whether both write to the recorder, so that the data decides; otherwise each writes to the other. */
  shared: boolean;
  rate?: number;
  messages?: number[][][];
}

export const OWN = [0x21, 0x22];
const RECORDER = 0x30;
export const GO = 1_000_000;
export const END = GO + 30_000_000;
/** The first two differ only in their very last bit. */
export const MESSAGES = [
  [
    [0x10, 0xff, 0x00, 0x03],
    [0x10, 0x0f, 0xa5, 0xa0],
  ],
  [
    [0x10, 0xff, 0x00, 0x02],
    [0x90, 0x0f, 0x5a, 0xb0],
  ],
];

/** Two chips with messages to send. `arm` goes back to the start, with the second woken `offset` ns after the first. */
export function contest({ clocks, options, shared, rate = 4, messages = MESSAGES }: Contest) {
  const board = new Board();
  const { scheduler } = board;
  const recorder = new Recorder({ scheduler, address: RECORDER }, { bytes: [], messages: [] });
  board.addPart('recorder', recorder);
  const peers = clocks.map((clock, n) => {
    const peer = new Program(board, 'iic-peer', { as: `chip${n}`, clock });
    const address = shared ? RECORDER : OWN[1 - n];
    const mail = { address, messages: messages[n].flat(), message_count: messages[n].length };
    peer.call(1, { rate, options, own_sar: OWN[n] << 1, own_sarx: 1, ...mail });
    join(recorder.pins, wiresOf(peer));
    return peer;
  });
  const pistols = peers.map(({ mcu }) => {
    const pin = new Pin();
    pin.connect(mcu.pin('NMI'));
    return scheduler.nanoseconds.createTimer(() => {
      pin.drive(0);
      pin.release();
    });
  });
  const bus = new Analyser(board, recorder.pins);
  const start = board.save();
  function arm(offset: number): void {
    board.restore(start);
    bus.clear();
    pistols.forEach((pistol, n) => pistol.at(GO + n * offset));
  }
  function run(offset: number): void {
    arm(offset);
    scheduler.runUntil(END);
    for (const peer of peers) peer.checkHazards();
  }
  return { board, recorder, peers, bus, arm, run };
}

const onBus = (address: number, bytes: number[]) => `S ${[address << 1, ...bytes].map(hex).join('+ ')}+ P`;
export const range = (from: number, to: number, step: number) =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, n) => from + n * step);

/** Runs a contest at each offset, and checks that every message was on the bus, and arrived, once and in order. */
export function sweep(settings: Contest, offsets: number[]) {
  const { shared, messages = MESSAGES } = settings;
  const { peers, recorder, bus, run } = contest(settings);
  const firsts = new Set<string>();
  let contested = 0;
  for (const offset of offsets) {
    run(offset);
    const where = `offset ${offset} ns: ${bus.text}`;
    const seen = bus.text.split(/(?<=P) /);
    expect(seen, where).toHaveLength(messages.flat().length);
    for (const [n, peer] of peers.entries()) {
      const sent = messages[n].map((bytes) => onBus(shared ? RECORDER : OWN[1 - n], bytes));
      expect(
        seen.filter((text) => sent.includes(text)),
        where,
      ).toEqual(sent);
      expect([peer.get('delivered'), peer.get('refusals')], where).toEqual([sent.length, 0]);
      expect(peer.list('inbox'), where).toEqual(shared ? [] : messages[1 - n].flat());
    }
    expect(recorder.messages.toSorted(), where).toEqual(shared ? messages.flat().toSorted() : []);
    if (peers.some((peer) => peer.get('losses') > 0)) contested++;
    firsts.add(seen[0]);
  }
  // The sweep must cross the moment at which they meet.
  expect(firsts.size).toBe(2);
  expect(contested).toBeGreaterThan(2);
}
