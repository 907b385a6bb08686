import { InputError } from '@h8s/bus';
import { describe, expect, test } from 'vitest';
import { Cpu } from './index';
import { CODE, PATHS, Rig } from './test/rig';

const rig = new Rig();
const LOOP = 'loop: inc.l #1,er0\nsecond: mov.w #1,r1\nbra loop';

describe('a run', () => {
  test('of a new CPU starts with the reset sequence, unless pc is set', () => {
    for (const pc of [undefined, 0x200]) {
      const cpu = new Cpu({ port: rig, mode: 'normal' });
      cpu.memory.map(0, 0x10000, 'ram');
      cpu.memory.load(0, Uint8Array.of(1, 0));
      if (pc) cpu.pc = pc;
      cpu.run(4);
      expect([cpu.pc, cpu.mode]).toEqual([pc ? 0x208 : 0x102, 'normal']);
    }
  });

  test.each(PATHS)('on the %s path takes in every instruction that starts before the limit', (path) => {
    for (let limit = 0; limit < 12; limit++) {
      const cpu = rig.start(LOOP, path);
      expect([cpu.run(limit), cpu.states]).toEqual([
        'limit',
        [0, 1, 3, 5, 6, 8, 10, 11].find((start) => start >= limit),
      ]);
    }
  });

  test('counts exactly over many states, and past 2 ** 32', () => {
    const cpu = rig.start(LOOP);
    cpu.states = 2 ** 50;
    cpu.run(2 ** 50 + 1_000_000);
    expect([cpu.states, cpu.instructions, cpu.er[0]]).toEqual([2 ** 50 + 1_000_000, 600_000, 200_000]);
  });

  test('shows a port its exact state and instruction, and can be shortened from there', () => {
    const cpu = rig.start('nop\nnop\nhere: bset #0,@0x80:8\nnop\nnop\nnop');
    cpu.memory.map(0xffff80, 128, 'port');
    rig.cost = () => 2;
    const seen: unknown[] = [];
    rig.onCycle = ({ kind }) => {
      seen.push([kind, cpu.states, cpu.instructionAddress]);
      cpu.shorten(9);
      cpu.shorten(50);
    };
    cpu.run(Infinity);
    expect(seen).toEqual([
      ['read8', 3, rig.at('here')],
      ['write8', 6, rig.at('here')],
    ]);
    expect(cpu.states).toBe(9);
  });

  test('takes a reset from within a port call once the instruction ends', () => {
    const cpu = rig.start('mov.b r0l,@0x80:8\nsleep\n.org 0\n.long 0x1800\n.org 0x1800\nsleep');
    cpu.memory.map(0xffff80, 128, 'port');
    rig.onCycle = () => cpu.reset();
    expect([cpu.run(100), cpu.pc]).toEqual(['sleep', 0x1802]);
  });

  test('obeys the word that a port gives for a fetch, whatever it gave for a look', () => {
    const cpu = rig.start('mov.w #1,r0', 'port');
    rig.onCycle = () => rig.poke(CODE + 3, 2);
    rig.step();
    expect(cpu.er[0]).toBe(2);
  });

  test('names the address in a hazard, and tells where it happened', () => {
    const seen: unknown[] = [];
    const cpu: Cpu = new Cpu({ port: rig, onHazard: ({ message }) => seen.push(message, cpu.instructionAddress) });
    cpu.memory.map(0, 128, 'ram');
    cpu.memory.load(2, Uint8Array.of(0x6b, 0x00, 0x00, 0x41));
    cpu.pc = 0;
    cpu.run(2);
    expect(seen).toEqual([expect.stringContaining("(address H'0041)"), 2]);
  });
});

describe('memory', () => {
  test('in a rom page is read directly and written through the port', () => {
    const cpu = rig.start('mov.b @0x1040,r0l\nmov.b r0l,@0x1041\nsleep');
    cpu.memory.map(CODE, 128, 'rom');
    cpu.run(100);
    expect(rig.cycles).toEqual([{ kind: 'write8', address: 0x1041, state: 5 }]);
  });

  test('that the host loads replaces decoded code, at any byte of an instruction', () => {
    const cpu = rig.start('loop: mov.l @(0x2000:32,er1),er0\nbra loop\n.org 0x2000\n.long 1,2');
    cpu.run(90);
    rig.poke(CODE + 9, 4);
    cpu.run(180);
    expect(cpu.er[0]).toBe(2);
  });

  test('that the host loads at pc is seen once pc is set', () => {
    for (const setPc of [false, true]) {
      const cpu = rig.start('nop\nmov.b #1,r0l');
      rig.step();
      rig.poke(CODE + 3, 2);
      if (setPc) cpu.pc = CODE + 2;
      rig.step();
      expect(cpu.er[0]).toBe(setPc ? 2 : 1);
    }
  });

  test('that is remapped in a port call changes from the next cycle, after the one prefetched word', () => {
    const cpu = rig.start('loop: mov.b r0l,@er1\nmov.w #1,r0\nbra loop');
    cpu.er[1] = 0x2000;
    cpu.run(60);
    cpu.memory.map(0x2000, 128, 'port');
    rig.onCycle = () => cpu.memory.map(CODE, 128, 'port');
    cpu.run(63);
    expect(rig.cycles.map(({ address }) => address)).toEqual([0x2000, CODE + 4, CODE + 6]);
  });

  test.each([
    ['the next word', '.org 0x107e\nstart: nop'],
    ['the discarded word', '.org 0x107e\nstart: bra .-2'],
    ['the target of a branch not taken', 'start: brn 0x1080'],
    ['the target of a computed jump', 'start: jmp @er1'],
    ['the target of a return', `start: rts\n.org 0x7000\n.long 0x1080`],
  ])('is asked through the port for %s, even after the code was decoded', (_, source) => {
    const cpu = rig.start(source);
    for (const kind of ['ram', 'port'] as const) {
      cpu.memory.map(0x1080, 128, kind);
      cpu.pc = rig.at('start');
      [cpu.er[1], cpu.er[7]] = [0x1080, 0x7000];
      rig.step();
    }
    expect(rig.cycles.map(({ kind, address }) => [kind, address])).toEqual([['fetch', 0x1080]]);
  });

  test.each([
    ['mov.l @sp,er0', 0x207e],
    ['mov.l er0,@sp', 0x207e],
    ['ldm.l @sp+,er0-er1', 0x207a],
    ['stm.l er0-er1,@-sp', 0x2082],
    ['bsr .+2', 0x2082],
    ['rts', 0x207e],
  ])('is asked through the port for the one word of %s that lies in a port page', (source, sp) => {
    const cpu = rig.start(source);
    cpu.memory.map(0x2080, 128, 'port');
    cpu.er[7] = sp;
    rig.step();
    expect(rig.cycles.map(({ address }) => address)).toEqual([0x2080]);
  });

  test('keeps the word fetched at a computed target that the call then pushes over', () => {
    const cpu = rig.start('jsr @er1\n.org 0x1800\nmov.b #1,r0l\nsleep', 'fast', 'normal');
    [cpu.er[1], cpu.er[7]] = [0x1800, 0x1802];
    cpu.run(100);
    expect([cpu.er[0], rig.hex(0x1800, 2)]).toEqual([1, '1002']);
  });

  test('can hold more code than the cache, and data beside hot code', () => {
    let cpu = rig.start('');
    cpu.memory.map(0, 0x60000, 'ram');
    cpu.run(150_000);
    expect(cpu.pc).toBe(CODE + 300_000);
    cpu = rig.start('loop: inc.l #1,er0\nmov.l er0,@count:16\nbra loop\ncount: .long 0');
    cpu.run(8 * 0x9000);
    expect(rig.hex(rig.at('count'), 4)).toBe('00009000');
  });

  test('refuses what lies outside it or between pages', () => {
    const { memory } = rig.cpu;
    expect(() => memory.map(64, 128, 'ram')).toThrow('pages are 128 bytes');
    expect(() => memory.map(0, 128, 'flash' as 'rom')).toThrow("not 'flash'");
    expect(() => memory.map(-128, 128, 'ram')).toThrow(InputError);
    expect(() => memory.load(0xffffff, new Uint8Array(2))).toThrow("2 bytes at H'FFFFFF do not lie within");
    expect(() => rig.cpu.reset('big' as 'normal')).toThrow(InputError);
  });
});

describe.each(PATHS)('debugging on the %s path', (path) => {
  test('a breakpoint in code that has run stops before it each time, until removed', () => {
    const cpu = rig.start(LOOP, path);
    cpu.run(50);
    cpu.setBreakpoints([rig.at('second')]);
    expect([cpu.run(100), cpu.pc, cpu.states]).toEqual(['break', rig.at('second'), 51]);
    expect([cpu.run(100), cpu.states]).toEqual(['break', 56]);
    cpu.setBreakpoints([]);
    expect([cpu.run(100), cpu.states]).toEqual(['limit', 100]);
  });

  test('a breakpoint stops again after pc is moved, and after an interrupt that came first', () => {
    const cpu = rig.start('first: nop\nsecond: nop\nhandler: rte\n.org 28\n.long handler', path);
    cpu.setBreakpoints([rig.at('first'), rig.at('second')]);
    cpu.run(100);
    cpu.pc = rig.at('second');
    expect([cpu.run(100), cpu.states]).toEqual(['break', 0]);
    rig.request = 7;
    expect([cpu.run(100), cpu.pc, cpu.states]).toEqual(['break', rig.at('second'), 13]);
  });

  test('an observer sees each instruction once and each exception, and can stop the run', () => {
    const cpu = rig.start('nop\ntrapa #1\nsleep\n.org 0\n.long 0x1000\n.org 36\n.long 0x1800\n.org 0x1800\nrte', path);
    const seen: string[] = [];
    cpu.observer = {
      instruction: (address) => seen.push(`${address.toString(16)} at ${cpu.states}`) === 3,
      exception: (vector) => void seen.push(`vector ${vector} to ${cpu.pc.toString(16)}`),
    };
    cpu.reset();
    expect([cpu.run(100), cpu.pc, cpu.run(100)]).toEqual(['break', CODE + 2, 'sleep']);
    expect(seen).toEqual([
      'vector 0 to 1000',
      '1000 at 4',
      '1002 at 5',
      'vector 9 to 1800',
      '1800 at 13',
      '1004 at 18',
    ]);
  });

  test('a saved state carries a prefetched word that memory no longer holds to another CPU', () => {
    const source = 'mov.w r1,@next\nnext: mov.b #1,r0l\nsleep';
    rig.start(source, path).er[1] = 0xf802;
    rig.step();
    const other = new Cpu({ port: rig });
    other.memory.map(0, 0x10000, 'ram');
    other.memory.load(0, rig.cpu.memory.bytes.subarray(0, 0x10000));
    other.restore(JSON.parse(JSON.stringify(rig.cpu.save())));
    other.run(100);
    rig.cpu.run(100);
    expect([other.er[0], other.save()]).toEqual([1, rig.cpu.save()]);
    other.pc = CODE;
    expect(other.sleeping).toBe(false);
  });
});
