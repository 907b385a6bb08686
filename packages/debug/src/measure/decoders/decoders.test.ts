import type { Level } from '@h8s/bus';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ClockedSerialDecoder,
  type Decoded,
  type Decoder,
  I2cDecoder,
  LpcDecoder,
  Ps2Decoder,
  SerialDecoder,
} from '..';
import type { SerialFraming } from './serial';

type Make = (emit: (item: Decoded) => void) => Decoder;

/** Each wire is a string of levels, one every `step` nanoseconds. Spaces mean nothing. */
function decode(make: Make, step: number, waves: Record<string, string>) {
  const items: Decoded[] = [];
  const decoder = make((item) => items.push(item));
  const rows = Object.entries(waves).map(([wire, text]) => [wire, text.replaceAll(' ', '')] as const);
  const { length } = rows[0][1];
  for (let n = 0; n < length; n++) for (const [wire, text] of rows) decoder.edge(n * step, wire, +text[n] as Level);
  decoder.finish(length * step);
  return items;
}

const labels = (items: Decoded[]) => items.map(({ label }) => label);
const each = (bits: string, wave: (bit: string) => string) => [...bits.replaceAll(' ', '')].map(wave).join('');

describe('serial', () => {
  const line = (data: string, framing: Partial<SerialFraming> = {}) =>
    decode((emit) => new SerialDecoder({ bitRate: 1e6, ...framing }, emit), 1000, { data });

  test('a character runs from its start bit to the middle of its stop bit', () => {
    expect(line('11 0 10000010 1 0 01010000 1')).toEqual([
      { start: 2000, end: 11_500, value: 0x41, label: "H'41 'A'" },
      { start: 12_000, end: 21_500, value: 0x0a, label: "H'0A '\\n'" },
    ]);
  });

  test.each<[string, Partial<SerialFraming>, string]>([
    ['0 10000010 0 1', { parity: 'even' }, "H'41 'A'"],
    ['0 10000010 1 1', { parity: 'even' }, "H'41 'A' parity error"],
    ['0 1000001 1 1', { parity: 'odd', dataBits: 7 }, "H'41 'A'"],
    ['0 1000001 0 1', { parity: 'odd', dataBits: 7 }, "H'41 'A' parity error"],
    ['0 10000010 1 1', { parity: 'multiprocessor' }, "H'41 'A' ID"],
    ['0 10000010 1', { msbFirst: true }, "H'82"],
    ['0 10000010 1', { inverted: true }, "H'BE"],
    ['0 10000010 0 1', {}, "H'41 'A' framing error"],
    ['0 00000000 0 0000000000000 1', {}, 'break'],
    ['0 11011000 1', {}, "H'1B"],
  ])('%s as %o is %s', (data, framing, label) => expect(labels(line(data, framing))).toEqual([label]));

  test('a short pulse is noise, and a line with no rate is ignored', () => {
    expect(line('1 0 1'.padEnd(60, '1'), { bitRate: 250_000 })).toEqual([]);
    expect(line('0 10000010 1', { bitRate: 0 })).toEqual([]);
  });

  test('a record that ends as the stop bit begins still has the character', () => {
    expect(labels(line('0 10000010'))).toEqual([]);
    expect(labels(line('0 10000011'))).toEqual(["H'C1"]);
  });

  test('clocked bits are read as the clock rises', () => {
    const waves = { clock: `1${'01'.repeat(8)}`, data: `1${each('10000010', (bit) => bit + bit)}` };
    expect(decode((emit) => new ClockedSerialDecoder({}, emit), 10, waves)).toEqual([
      { start: 10, end: 160, value: 0x41, label: "H'41 'A'" },
    ]);
  });
});

describe('I2C', () => {
  // SDA changes at the very time that SCL falls.
  const SCL: Record<string, string> = { S: '011', P: '011', 0: '01', 1: '01' };
  const SDA: Record<string, string> = { S: '110', P: '001', 0: '00', 1: '11' };
  const waves = (text: string) => ({ SCL: each(text, (c) => SCL[c]), SDA: each(text, (c) => SDA[c]) });
  const make: Make = (emit) => new I2cDecoder(emit);

  test('a write and a read are the same whichever of two simultaneous edges comes first', () => {
    const { SCL, SDA } = waves('S 1001000 0 0 00000011 0 S 1001000 1 0 01010000 1 P');
    const items = decode(make, 10, { SCL, SDA });
    expect(labels(items)).toEqual([
      'start',
      "address H'48 write ACK",
      "write H'03 ACK",
      'repeated start',
      "address H'48 read ACK",
      "read H'50 NACK",
      'stop',
    ]);
    expect(items[1]).toMatchObject({ start: 40, end: 200, type: 'address', value: 0x48, read: false, ack: true });
    expect(decode(make, 10, { SDA, SCL })).toEqual(items);
  });

  test('clocks before a start mean nothing, and a byte cut short is shown', () => {
    expect(labels(decode(make, 10, waves('1010101010 S 101 P')))).toEqual(['start', '3 of 8 bits', 'stop']);
  });
});

describe('PS/2', () => {
  const run = (...parts: string[][]) =>
    labels(
      decode((emit) => new Ps2Decoder(emit), 20_000, {
        clock: parts.map(([clock]) => clock).join(''),
        data: parts.map(([, data]) => data).join(''),
      }),
    );
  const device = (bits: string) => [each(bits, () => '1001'), each(bits, (bit) => bit.repeat(4))];
  const host = (bits: string) => [each(bits, () => '0011'), each(bits, (bit) => bit.repeat(4))];
  const idle = (steps: number) => ['1'.repeat(steps), '1'.repeat(steps)];
  const inhibit = ['000000', '111111'];
  const request = ['000000 11', '111110 00'];
  const ack = ['1001', '0001'];

  test('frames go both ways', () => {
    const all = [device('0 00111000 0 1'), inhibit, idle(3), request, host('10110111 1 1'), ack, idle(3)];
    expect(run(...all, device('0 01011111 1 1'))).toEqual(["device H'1C", "host H'ED", "device H'FA"]);
  });

  test.each([
    ["device H'1C parity error", [device('0 00111000 1 1')]],
    ["device H'1C framing error", [device('0 00111000 0 0'), idle(2)]],
    ['device frame inhibited', [device('0 001'), inhibit]],
    ['device frame incomplete', [device('0 001'), idle(110)]],
    ["host H'ED parity error", [request, host('10110111 0 1'), ack]],
    ["host H'ED framing error", [request, host('10110111 1 0 0 0 1'), ack]],
    ["host H'ED unacknowledged", [request, host('10110111 1 1 1')]],
    ['host frame incomplete', [request, idle(2)]],
  ])('%s', (label, parts) => expect(run(...parts)).toEqual([label]));

  test("the host may break into the device's frame to send", () => {
    expect(run(device('0 001'), request, host('11111111 1 1'), ack)).toEqual(['device frame inhibited', "host H'FF"]);
  });
});

describe('LPC', () => {
  /** A nibble a clock. LFRAME is low in `S`, which is a start, and in `X`, which is an abort. */
  function run(text: string) {
    const nibble = (c: string) => (c === 'S' ? 0 : c === 'X' ? 15 : parseInt(c, 16));
    const waves: Record<string, string> = {
      LCLK: each(text, () => '01'),
      LFRAME: each(text, (c) => ('SX'.includes(c) ? '00' : '11')),
    };
    for (let n = 0; n < 4; n++) waves[`LAD${n}`] = each(text, (c) => String((nibble(c) >> n) & 1).repeat(2));
    return labels(decode((emit) => new LpcDecoder(emit), 15, waves));
  }

  test('reads, writes, waits and aborts', () => {
    expect(run('S0 0060 ff 660 e1 ff   SS2 0066 48 ff 0 ff   S2 0080 55 ff fff XXXX f   S0 03f8 ff fff XXXX')).toEqual([
      "read H'0060 = H'1E",
      "write H'0066 = H'84",
      "write H'0080 = H'55 no answer",
      "read H'03F8 no answer",
    ]);
  });

  test('a memory cycle is passed over', () => expect(run('S4 fffffff0 ff 0 ae ff')).toEqual([]));
});

test.each<Make>([
  (emit) => new SerialDecoder({ bitRate: 9600 }, emit),
  (emit) => new I2cDecoder(emit),
  (emit) => new Ps2Decoder(emit),
])('noise gives items in order of time, however often the decoder is advanced (%#)', (make) => {
  const edges = fc.array(fc.tuple(fc.nat(90_000), fc.nat(1), fc.nat(1)), { minLength: 200, maxLength: 400 });
  const property = fc.property(edges, (steps) => {
    const [plain, nudged] = [false, true].map((nudge) => {
      const items: Decoded[] = [];
      const decoder = make((item) => items.push(item));
      let time = 0;
      for (const [gap, wire, level] of steps) {
        if (nudge) decoder.advance(time + (gap >> 1) - 1);
        decoder.edge((time += gap), decoder.wires.at(-wire)!, level as Level);
      }
      decoder.finish(time + 1e9);
      return items;
    });
    expect(nudged).toEqual(plain);
    expect(plain.length).toBeGreaterThan(0);
    expect(plain.every(({ start, end }, n) => start <= end && end >= (plain[n - 1]?.end ?? 0))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
