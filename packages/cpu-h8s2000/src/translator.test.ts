import { forgive, hurry } from '@h8s/test-kit/hurry';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Cpu, type CpuEngine } from './index';
import { CODE, MODES, Rig } from './test/rig';
import { compareEngines } from './test/world';

const LOOP = `
top:    add.l   er0,er1
patch:  add.b   #1,r2l
        mov.l   er1,@0x3000:16
        inc.l   #1,er0
        bra     top`;

function hot(source: string) {
  const rig = new Rig();
  const counts = hurry(rig.cpu);
  return { rig, cpu: rig.start(source), ...counts };
}

function expectSame(run: (engine: CpuEngine) => unknown): void {
  expect(run('translator')).toEqual(run('interpreter'));
}

test.each(MODES)('in %s mode, random programs in a random world run the same on both engines', (mode) => {
  const { instructions, translated, skipped } = compareEngines(mode, 1, 40);
  expect(translated).toBeGreaterThan(instructions / 2);
  expect(skipped).toBeGreaterThan(1000);
});

test.each(MODES)('in %s mode, they do so in external memory with wait states too', (mode) => {
  const { instructions, translated } = compareEngines(mode, 1, 30, true);
  expect(translated).toBeGreaterThan(instructions / 3);
});

test('translates a hot loop by itself', () => {
  const rig = new Rig();
  const { translated } = hurry(rig.cpu, 1);
  rig.start(LOOP).run(9_000_000);
  // Five instructions in 1 + 1 + 5 + 1 + 2 states.
  expect([rig.cpu.engine, rig.cpu.instructions, rig.cpu.er[0]]).toEqual(['translator', 4_500_000, 900_000]);
  expect(translated()).toBeGreaterThan(4_000_000);
});

test('sees a change to hot code, and a breakpoint in it', () => {
  const { rig, cpu, translated } = hot(LOOP);
  cpu.run(2560 * 10);
  expect([translated() > 10_000, cpu.er[2]]).toEqual([true, 0]);
  rig.poke(rig.at('patch') + 1, 3);
  cpu.run(2570 * 10);
  expect(cpu.er[2]).toBe(30);
  cpu.run(5000 * 10);
  cpu.setBreakpoints([rig.at('patch')]);
  expect([cpu.run(1e6), cpu.states]).toEqual(['break', 5000 * 10 + 1]);
});

describe('a branch over a few instructions', () => {
  test.each([
    'cmp.b #0x60,r0l\nbcs 1f\ncmp.b r0h,r0l\n1: bhi 2f\ninc.w #1,r3\n2:',
    'add.b #1,r2l\nadd.b #1,r3l\nadd.b #1,r4l\nbtst #6,r0h\nbeq 1f\nxor.b r0l,r4l\nxor.b r0h,r3l\nadd.b r0l,r2l\n1:',
    'btst #6,r0h\nbeq 1f:16\nmulxu.w r0,er3\nadd.l er0,er3\n1: stc ccr,r2l\nadd.b r2l,r4l',
    'btst #6,r0h\nbeq 2f\nmov.b #0,r2l\nbeq 1f\n2: inc.w #1,r3\n1:',
    'add.b #1,r2l\nbtst #6,r0h\nbeq 1f\nadd.l er0,er3\nxor.b r0l,r2l\n1:',
    'mov.b #1,r2l\nbeq 1f\ninc.w #1,r3\n1:',
  ])('is the same at every limit: %j', (body) => {
    const source = `top: add.w #0x9e37,r0\n${body}\nmov.w r0,@0x3000:16\nbra top`;
    // Where the first translation starts decides how the loop is cut into trees.
    for (const patience of [0.01, 0.02, 0.03, 0.05])
      expectSame((engine) => {
        const cpu = new Rig(engine).start(source);
        hurry(cpu, patience);
        return Array.from({ length: 60 }, (_, n) => (cpu.run(1001 * n), cpu.save()));
      });
  });

  test('sees a change to one of them, and a breakpoint there', () => {
    const { rig, cpu, translated } = hot('top: inc.l #1,er0\nbtst #0,r0l\nbeq 1f\npatch: add.w #1,r2\n1: bra top');
    // Two laps take 6 and 8 states.
    cpu.run(14 * 1000);
    expect([translated() > 5000, cpu.er[2]]).toEqual([true, 1000]);
    rig.poke(rig.at('patch') + 3, 3);
    cpu.run(14 * 2000);
    expect(cpu.er[2]).toBe(4000);
    cpu.setBreakpoints([rig.at('patch')]);
    expect([cpu.run(1e6), cpu.states]).toEqual(['break', 14 * 2000 + 4]);
  });
});

test('keeps a bounded number of regions for code that is rewritten for ever', () => {
  const { rig, cpu, regions } = hot(LOOP);
  const seen = new Set<number>();
  for (let turn = 0; turn < 1200; turn++) {
    rig.poke(rig.at('patch') + 1, turn);
    cpu.run(cpu.states + 1000);
    seen.add(regions());
  }
  expect([Math.max(...seen), regions() < 512]).toEqual([1024, true]);
});

test('measures the stack when SP is loaded from the port in hot code', () => {
  const { rig, cpu } = hot('1: nop\nmov.w @0x4000:16,r7\ninc.l #1,er0\nbra 1b');
  cpu.memory.map(0x4000, 128, 'port');
  cpu.lowestStack = Infinity;
  rig.read16 = () => 0x6000 - cpu.er[0];
  cpu.run(7 * 4000);
  expect([cpu.er[0], cpu.lowestStack]).toEqual([4000, 0x6000 - 3999]);
});

test('wraps a longword at the end of normal mode in hot code', () => {
  const { rig, cpu } = hot('');
  rig.start('mov.w #0xfffe,r1\n1: add.l #0x10001,er0\nmov.l er0,@er1\nbra 1b', 'fast', 'normal');
  cpu.memory.map(0x10000, 128, 'ram');
  cpu.run(2 + 9 * 0x1234);
  expect([rig.hex(0xfffe, 4), rig.hex(0, 2)]).toEqual(['12340000', '1234']);
});

test('refuses an engine that it does not have', () => {
  expect(() => new Cpu({ port: new Rig(), engine: 'jit' as any })).toThrow("'translator' or 'interpreter', not 'jit'");
});

describe('falls back to the interpreter', () => {
  const { Memory, Table, Instance, Module: Compiles } = (globalThis as any).WebAssembly;
  function Module() {
    throw new Error('Wasm code generation disallowed by embedder');
  }
  function Refused() {
    throw new RangeError('Out of memory');
  }
  /** Lets the dispatcher be made, and no region. */
  function Once(module: object, imports: { h: { o: object } }) {
    return imports.h.o instanceof Table ? new Instance(module, imports) : Refused();
  }

  test.each([
    ['with no WebAssembly', undefined],
    ['with no address space for its memory', { Memory: Refused, Table, Instance, Module: Compiles }],
    ['with no room for code', { Memory, Table, Instance: Once, Module: Compiles }],
    ['where a page forbids compiling it', { Memory, Table, Instance, Module }],
  ])('%s', (_, webAssembly) => {
    vi.stubGlobal('WebAssembly', webAssembly);
    onTestFinished(() => void vi.unstubAllGlobals());
    const { cpu, translated } = hot(LOOP);
    cpu.run(90_000);
    expect([cpu.engine, cpu.er[0], translated()]).toEqual(['interpreter', 9000, 0]);
  });
});

describe('idle loops', () => {
  test.each([
    ['a spin', '1: bra 1b', 2],
    ['a poll of RAM', '1: mov.b @0x3000:16,r0l\nbeq 1b', 5],
    ['a poll through two calls', '1: bsr 2f\nbsr 2f\nbeq 1b\n2: mov.b @0x3000:16,r0l\nrts', 26],
  ])('%s takes no time on the host', (_, source, period) => {
    const { cpu, skipped } = hot(source);
    cpu.run(period * 1e10);
    expect([cpu.states, cpu.pc]).toEqual([period * 1e10, CODE]);
    expect(skipped()).toBeGreaterThan(1e10 - 1e5);
  });

  test('a delay ends on its exact state', () => {
    const { cpu, skipped } = hot('mov.l #3000000000,er0\n1: nop\ndec.l #1,er0\nbne 1b\nsleep');
    expect([cpu.run(2e10), cpu.states, cpu.instructions]).toEqual(['sleep', 3 + 4 * 3e9 + 2, 2 + 3 * 3e9]);
    expect(skipped()).toBeGreaterThan(3e9 - 1e5);
  });

  // Each passes a value at which one flag changes, or lets its counter or H be seen.
  test.each([
    'add.w #3,r2\nbvc 1b',
    'add.w #-1,r2\nbmi 1b',
    'inc.w #1,r2\ncmp.w #0x1234,r2\nbne 1b',
    'dec.w #2,r2\ncmp.w r2,r3\nbls 1b',
    'add.w #0x101,r2\nnop\nnop\nbra 1b',
    'add.b #5,r2l\nmulxu.w r4,er5\nbra 1b',
    'inc.w #1,r2\ncmp.b #0x77,r2h\nbne 1b',
    'mov.w #0,r1\ninc.w #1,r2\nbtst #5,r2h\nbeq 1b',
    'add.w #0x10,r2\nstc ccr,r1l\nbtst #5,r1l\nbeq 1b',
  ])('a counted loop is the same at every limit: %j', (body) => {
    const rigs = [new Rig(), new Rig('interpreter')];
    for (const start of [0x0100, 0x7000, 0x8800, 0xf000]) {
      const [actual, expected] = rigs.map((rig) => {
        const cpu = rig.start(`mov.w #${start},r2\nmov.w #0x6000,r3\n1: ${body}\n2: sleep`);
        return Array.from({ length: 40 }, (_, n) => (forgive(cpu), cpu.run(1501 * n), cpu.save()));
      });
      expect(actual).toEqual(expected);
    }
  });

  test('a poll of the port is skipped only while the port promises the same', () => {
    const { rig, cpu } = hot('1: btst #0,@0x4000:16\nbeq 1b\nsleep');
    cpu.memory.map(0x4000, 128, 'port');
    let reads = 0;
    rig.read8 = () => (reads++, Number(cpu.states >= 600_000));
    rig.steadyUntil = () => 600_001;
    // A lap is 6 states, and reads in its third.
    expect([cpu.run(1e7), cpu.states, cpu.instructions]).toEqual(['sleep', 600_006 + 2, 200_003]);
    expect(reads).toBeLessThan(10);
  });

  test('a read that changes another register is not taken for steady', () => {
    const { rig, cpu } = hot('mov.b #1,r0l\n1: mov.b @0x4000:16,r0l\nmov.b @0x4001:16,r1l\nbtst #0,r0l\nbne 1b\nsleep');
    cpu.memory.map(0x4000, 128, 'port');
    let flag = 1;
    rig.read8 = (address) => (address & 1 ? (flag = 0) : flag);
    rig.steadyUntil = () => Infinity;
    expect([cpu.run(1e6), cpu.instructions]).toEqual(['sleep', 10]);
  });

  /** A rig whose registers are in the page at H'4000. */
  function polling(source: string, engine: CpuEngine, steadyUntil = (): number => Infinity) {
    const rig = new Rig(engine);
    const cpu = rig.start(source);
    cpu.memory.map(0x4000, 128, 'port');
    rig.steadyUntil = steadyUntil;
    return { rig, cpu };
  }

  test('a loop that empties one mailbox in each lap is not taken for idle', () => {
    const mailbox = (n: number) => `btst #0,@${0x4000 + 2 * n}:16\nbeq 2f\nbtst #0,@${0x4001 + 2 * n}:16\nbra 1b\n2:`;
    expectSame((engine) => {
      const { rig, cpu } = polling(`1: ${mailbox(0)}\n${mailbox(1)}\n${mailbox(2)}\nsleep`, engine);
      const full = [1, 1, 1];
      rig.read8 = (address) => (address & 1 ? (full[(address >> 1) & 3] = 0) : full[(address >> 1) & 3]);
      return [cpu.run(1e4), cpu.save(), full];
    });
  });

  test('a word is two reads, of which the second may change the first', () => {
    expectSame((engine) => {
      const { rig, cpu } = polling('mov.w #0x100,r0\n1: mov.w @0x4000:16,r0\nbne 1b\nsleep', engine);
      let flag = 0x100;
      rig.read16 = () => [flag, (flag = 0)][0];
      return [cpu.run(1e4), cpu.save()];
    });
  });

  test('a flag that is set between the bytes of a word is seen in the next lap', () => {
    for (let moment = 0; moment < 40; moment++) {
      expectSame((engine) => {
        const promise = (): number => (cpu.states > moment ? Infinity : moment + 1);
        const { rig, cpu } = polling('1: mov.w @0x4000:16,r0\nbeq 1b\nsleep', engine, promise);
        rig.cost = () => 4;
        rig.read16 = () => (cpu.states + 1 >= moment ? 0x100 : 0);
        return [cpu.run(1e4), cpu.save()];
      });
    }
  });

  test('a read in the last state of a run is made, since an input may come in the same state', () => {
    for (let limit = 200; limit < 220; limit++) {
      expectSame((engine) => {
        const { rig, cpu } = polling('bra 2f\n1: mov.b @0x4000:16,r0l\n2: mov.b @0x4001:16,r0l\nbra 1b', engine);
        cpu.run(limit);
        return rig.cycles.filter(({ state }) => state >= limit - 1);
      });
    }
  });

  test('a promise that is no number is no promise', () => {
    expectSame((engine) => {
      const { cpu } = polling('1: mov.b @0x4000:16,r0l\nbra 1b', engine, () => undefined as any);
      return [cpu.run(1000), cpu.save()];
    });
  });

  test('gives up on a lap that copies a block, rather than keep each byte', () => {
    const { cpu } = hot('mov.w #0x4000,r4\nmov.w #0x8000,r6\neepmov.w\nsleep');
    expect([cpu.run(1e6), cpu.er[6]]).toEqual(['sleep', 0xc000]);
    expect((cpu as any).idle.lap.written.length).toBeLessThan(1000);
  });

  test('a spin ends exactly at the greatest limit', () => {
    const { cpu } = hot('1: nop\nbra 1b');
    cpu.states = Number.MAX_SAFE_INTEGER - 3 * 2 ** 34;
    cpu.run(Number.MAX_SAFE_INTEGER);
    expect([cpu.states, cpu.instructions, cpu.pc]).toEqual([Number.MAX_SAFE_INTEGER, 2 ** 35, CODE]);
  });
});

test('counts instructions and branches in generated code and in idle loops, past 32 bits', () => {
  const { cpu, translated } = hot(`
        mov.w   #10000,r1
1:      add.w   r1,r2
        dec.w   #1,r1
        bne     1b
2:      bra     2b`);
  const counter = cpu.countInstructions();
  cpu.run(2 + 4 * 10_000 + 2 * 1e10);
  expect(counter.read().map(({ count, taken }) => [count, taken])).toEqual([
    [1, 0],
    [10_000, 0],
    [10_000, 0],
    [10_000, 9999],
    [1e10, 0],
  ]);
  expect(translated()).toBeGreaterThan(20_000);
});
