import { InputError, Pin, Scheduler } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { edgesOf, frameLevels } from '../test/model';
import { CHR, CKE0, CKE1, FER, FORMATS, MP, MPB, PE, PER, put, RDRF, RE, RIE, rig, type Setting } from '../test/rig';
import { take, TDRE, TE, TEND } from '../test/rig';
import { Sci, type SerialFormat, SerialPort } from '.';

function linked(setting: Setting, format?: Partial<SerialFormat>) {
  const base = rig(setting);
  const { scheduler, sci } = base;
  const port = new SerialPort(format ? { scheduler, format } : { scheduler, follow: sci });
  port.pins.TxD.connect(sci.pins.RxD);
  port.pins.RxD.connect(sci.pins.TxD);
  const heard: number[] = [];
  const errors: string[] = [];
  port.onData((byte, flags) => {
    heard.push(byte);
    errors.push(...Object.entries(flags).flatMap(([name, set]) => (set ? [name] : [])));
  });
  return { ...base, port, heard, errors };
}

describe('with a fixed format', () => {
  test('text goes out as UTF-8, back to back, with no drift', () => {
    const scheduler = new Scheduler();
    const port = new SerialPort({ scheduler, format: { bitRate: 115200, parity: 'even' } });
    const edges: number[][] = [];
    port.pins.TxD.onChange((level) => edges.push([scheduler.now, level]));
    port.send('é'.repeat(50));
    expect([port.queued, port.busy]).toEqual([100, true]);
    scheduler.runFor('1s');
    const levels = Array.from({ length: 100 }, (_, i) => frameLevels(PE, 0, i % 2 ? 0xa9 : 0xc3)).flat();
    expect(edges).toEqual(edgesOf(levels, 0, 1e9 / 115200).map(([time, level]) => [Math.round(time), level]));
    expect([port.queued, port.busy, port.lastActivity]).toEqual([0, false, Math.round(1100e9 / 115200)]);
  });

  test.each([
    [{}, RDRF],
    [{ badParity: true }, PER],
    [{ badStop: true }, FER],
  ])('%o reaches an SCI as it should', (options, flag) => {
    const { scheduler, sci, port } = linked({ SMR: PE, SCR: RE }, { bitRate: 312500, parity: 'even' });
    port.send([0x5a], options);
    scheduler.runFor('1ms');
    expect([sci.read('SSR'), sci.read('RDR'), port.pins.TxD.level]).toEqual([TDRE | TEND | flag, 0x5a, 1]);
  });

  test('it reports bad parity, a bad stop bit and one break, and stops when told to', () => {
    const scheduler = new Scheduler();
    const port = new SerialPort({ scheduler, format: { parity: 'odd' } });
    port.pins.TxD.connect(port.pins.RxD);
    const heard: unknown[] = [];
    const stop = port.onData((byte, errors) => heard.push([byte, errors.parity, errors.framing, errors.break]));
    port.send([1], { badParity: true });
    port.send([2], { badStop: true });
    port.sendBreak('20ms');
    port.send([3]);
    scheduler.runFor('1s');
    stop();
    port.send([4]);
    scheduler.runFor('1s');
    expect(heard).toEqual([
      [1, true, false, false],
      [2, false, true, false],
      [0, true, true, true],
      [3, false, false, false],
    ]);
  });

  test('a wrong rate garbles the byte, as on a board', () => {
    const { scheduler, sci, heard } = linked({ BRR: 1, SCR: TE }, { bitRate: 312500 });
    put(sci, 0xff);
    scheduler.runFor('1ms');
    expect(heard).toEqual([0xfe]);
  });

  test('bad formats and bad bytes are refused, and nothing is queued', () => {
    const { scheduler, sci, port } = linked({});
    for (const format of [{ bitRate: 0 }, { bitRate: NaN }, { dataBits: 9 }, { parity: 'mark' }, { stopBits: 3 }]) {
      expect(() => new SerialPort({ scheduler, format: format as any })).toThrow(InputError);
    }
    expect(() => new SerialPort({ scheduler, format: {}, follow: sci })).toThrow('not both');
    expect(() => port.send([1, 256])).toThrow('256 at index 1 is not a byte');
    expect(() => port.send(65 as any)).toThrow(InputError);
    expect(port.queued).toBe(0);
  });
});

describe('following an SCI', () => {
  test('every format works in both directions, on a clock whose period is no whole nanosecond', () => {
    for (const { SMR, SCMR } of FORMATS) {
      const { scheduler, sci, port, heard, errors } = linked({ hz: 9_830_400, SMR, SCMR, SCR: TE | RE });
      const marks: number[] = [];
      port.onData((_byte, _errors, mark) => marks.push(mark));
      port.send([0xb1], { multiprocessorBit: 1 });
      sci.write('SSR', { MPBT: 1 });
      put(sci, 0xd2);
      scheduler.runFor('1ms');
      const mask = SMR & CHR ? 0x7f : 0xff;
      expect([sci.read('SSR') & (FER | PER | MPB), take(sci)]).toEqual([SMR & MP ? MPB : 0, 0xb1 & mask]);
      expect([heard, errors, marks]).toEqual([[0xd2 & mask], [], [SMR & MP ? 1 : 0]]);
    }
  });

  test('it follows an external clock', () => {
    const { scheduler, sci, port, heard } = linked({ SCR: TE | RE | CKE1 });
    const source = new Sci({ clock: scheduler.clock });
    source.write('BRR', 0);
    source.write('SCR', CKE0);
    source.pins.SCK.connect(sci.pins.SCK);
    port.send('a');
    put(sci, 0x62);
    scheduler.runFor('2ms');
    expect([take(sci), heard]).toEqual([0x61, [0x62]]);
  });

  test('100 KB come back from an interrupt-driven echo', () => {
    const { scheduler, sci, port, heard, errors, hazards } = linked({ SCR: TE | RE | RIE });
    const bytes = Uint8Array.from({ length: 100 * 1024 }, (_, i) => (i * 151) ^ (i >> 8));
    const [SSR, RDR, TDR] = [sci.port('SSR'), sci.port('RDR'), sci.port('TDR')];
    const handler = scheduler.clock.createTimer(() => {
      if (!(SSR.read() & TDRE)) return handler.after(20);
      TDR.write(RDR.read());
      SSR.write(0);
    });
    sci.requests.RXI.onChange((active) => active && handler.after(heard.length % 97 === 0 ? 5000 : 12));
    port.send(bytes);
    scheduler.runUntil(Infinity);
    expect([Buffer.from(heard).equals(bytes), errors, hazards]).toEqual([true, [], []]);
  });

  test('a byte is held, with no events, until RE is set, RDRF is cleared and the clock runs', () => {
    const { scheduler, sci, port } = linked({});
    const settle = () => (scheduler.runFor('1ms'), [port.queued, port.busy, scheduler.nextEvent]);
    port.send('abc');
    expect(settle()).toEqual([3, false, Infinity]);
    sci.write('SCR', RE);
    expect(settle()).toEqual([2, false, Infinity]);
    expect(take(sci)).toBe(0x61);
    scheduler.clock.setRate(0);
    sci.reset('standby');
    expect(settle()).toEqual([2, false, Infinity]);
    scheduler.clock.setRate(4_000_000);
    expect([settle(), take(sci)]).toEqual([[1, false, Infinity], 0x62]);
  });

  test('a byte is sent again if the receiver is switched off under it, and only then', () => {
    for (let states = 0; states < 400; states += 3) {
      const { scheduler, sci, port } = linked({ SCR: RE });
      port.send('ab');
      scheduler.advance(states);
      sci.write('SCR', 0);
      scheduler.advance(states % 7);
      sci.write('SCR', RE);
      const got = [0, 1].map(() => (scheduler.runFor('1ms'), [sci.read('SSR'), take(sci)]));
      expect(got.flat()).toEqual([TDRE | TEND | RDRF, 0x61, TDRE | TEND | RDRF, 0x62]);
    }
  });

  test('a break waits for no receiver, and lasts as long as asked', () => {
    const { scheduler, port, record } = linked({});
    const edges = record(port.pins.TxD);
    port.sendBreak('3ms');
    scheduler.runFor('1s');
    expect([edges, port.queued]).toEqual([edgesOf([0, 1], 0, 30_000), 0]);
  });

  test('the line is ignored while it is a port pin, and a frame that TE = 0 cuts short is no byte', () => {
    const { scheduler, sci, port, heard, runUntil } = linked({});
    const pad = new Pin();
    pad.connect(sci.pins.TxD);
    for (const level of [0, null, 0, 1, null] as const) {
      pad.drive(level);
      scheduler.runFor('1ms');
    }
    sci.write('SCR', TE);
    put(sci, 0x41);
    runUntil(() => port.busy);
    scheduler.advance(100);
    sci.write('SCR', 0);
    scheduler.runFor('1ms');
    expect([heard, port.busy]).toEqual([[], false]);
  });

  test('the last byte is there by TEND, whatever becomes of the pin and the clock', () => {
    const { scheduler, sci, port, heard, errors, runUntil } = linked({ SCR: TE });
    port.pins.RxD.pull('down');
    put(sci, 0x0a);
    runUntil(() => (sci.peek('SSR') & TEND) !== 0);
    expect(heard).toEqual([0x0a]);
    sci.write('SCR', 0);
    scheduler.clock.setRate(0);
    sci.reset('standby');
    scheduler.runFor('1ms');
    expect([heard, errors]).toEqual([[0x0a], []]);
  });

  test('it can follow two devices that take turns', () => {
    const { scheduler, sci: first } = rig({ SCR: RE });
    const second = new Sci({ clock: scheduler.clock });
    const port = new SerialPort({ scheduler, follow: [first, second] });
    for (const sci of [first, second]) port.pins.TxD.connect(sci.pins.RxD);
    port.send('ab');
    scheduler.runFor('1ms');
    second.write('SCR', RE);
    scheduler.runFor('10ms');
    expect([take(first), take(second)]).toEqual([0x61, 0x62]);
  });
});
