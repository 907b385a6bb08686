import { describe, expect, test } from 'vitest';
import type { Cpu } from './index';
import { CODE, MODES, PATHS, Rig, STACK } from './test/rig';

const rig = new Rig();
const HANDLER = 0x1800;
const NMI = 7;
const IRQ = 16;

describe.each(MODES)('in %s mode', (mode) => {
  const advanced = mode === 'advanced';

  /** Reset goes to the code, and every other vector to the handler. */
  function start(lines: string, path: 'fast' | 'port', handler = 'sleep'): Cpu {
    const vectors = `.org 0|${advanced ? '.long' : '.word'} ${CODE}${`,${HANDLER}`.repeat(20)}`;
    return rig.start(`${lines}|.org ${HANDLER}|${handler}|${vectors}`.replaceAll('|', '\n'), path, mode);
  }

  const cycles = (): string[] =>
    rig.cycles.map(({ kind, address, state }) => `${state} ${kind} ${address.toString(16)}`);
  const stackedPc = (): number => parseInt(rig.hex(rig.cpu.er[7] + 2, 2), 16);

  test('reset reads the vector, idles and fetches', () => {
    const cpu = start('nop', 'port');
    cpu.er[3] = 33;
    cpu.exr = 0;
    cpu.reset();
    rig.step();
    expect(cycles()).toEqual(advanced ? ['0 read16 0', '1 read16 2', '3 fetch 1000'] : ['0 read16 0', '2 fetch 1000']);
    expect([cpu.states, cpu.pc, cpu.ccr, cpu.exr, cpu.er[3], cpu.instructions]).toEqual([
      advanced ? 4 : 3,
      CODE,
      0x80,
      0x7f,
      33,
      0,
    ]);
  });

  test.each([false, true])('an interrupt has its bus order (asleep: %s)', (asleep) => {
    const cpu = start(asleep ? 'sleep' : 'mov.w #0,r0', 'port');
    rig.step();
    const discarded = asleep ? [] : ['0 fetch 1006'];
    [rig.cycles, rig.request, cpu.states] = [[], IRQ, 0];
    rig.step();
    const rest = advanced ? ['4 read16 40', '5 read16 42', '7 fetch 1800'] : ['4 read16 20', '6 fetch 1800'];
    expect(cycles()).toEqual([...discarded, '2 write16 6ffe', '3 write16 6ffc', ...rest]);
    expect([cpu.states, cpu.sleeping, cpu.instructions]).toEqual([advanced ? 8 : 7, false, 1]);
  });

  describe.each(PATHS)('on the %s path', (path) => {
    test('the frame holds the old CCR and the next PC, and entry sets the masks it is told to', () => {
      const cpu = start('nop', path);
      [cpu.ccr, rig.request, rig.masks] = [0x25, IRQ, 0xc0];
      rig.step();
      expect([cpu.er[7], rig.hex(STACK - 4, 4), cpu.ccr]).toEqual([
        STACK - 4,
        advanced ? '25001000' : '25251000',
        0xe5,
      ]);
    });

    test.each([0, 1, 2, 3])('TRAPA #%i ignores the masks, and RTE returns after it with all of CCR', (number) => {
      const cpu = start(`trapa #${number}|sleep`, path, 'ldc #0,ccr|rte');
      cpu.ccr = 0xff;
      cpu.run(100);
      expect([rig.accepted, cpu.pc, cpu.ccr, cpu.er[7]]).toEqual([[8 + number], CODE + 4, 0xff, STACK]);
    });

    test('not even NMI is taken before the first instruction after reset', () => {
      const cpu = start('mov.l #0x6000,sp|nop', path);
      cpu.reset();
      rig.request = NMI;
      cpu.run(100);
      expect([cpu.er[7], stackedPc()]).toEqual([0x5ffc, CODE + 6]);
    });

    test.each([
      'ldc #0,ccr',
      'ldc r0l,ccr',
      'ldc.w @er1,ccr',
      'andc #0,ccr',
      'orc #0,ccr',
      'xorc #0,ccr',
      'orc #0,exr',
    ])('one more instruction runs after %s, even if the run ends in between', (code) => {
      const cpu = start(`${code}|nop|after: nop`, path);
      rig.step();
      rig.request = NMI;
      cpu.restore(cpu.save());
      cpu.run(100);
      expect(stackedPc()).toBe(rig.at('after'));
    });

    test('unmasking lets a waiting interrupt in within the same run, after a chain of such instructions', () => {
      const cpu = start('nop|andc #0x7f,ccr|orc #1,ccr|nop|after: nop', path);
      [cpu.ccr, rig.request] = [0x80, IRQ];
      cpu.run(100);
      expect(stackedPc()).toBe(rig.at('after'));
    });

    test('a mask bit takes effect two states after the instruction that sets it', () => {
      for (const [next, accepted] of [
        ['nop', [IRQ]],
        ['mov.w #0,r0', []],
      ] as const) {
        const cpu = start(`orc #0x80,ccr|${next}|nop|sleep`, path);
        rig.step();
        rig.request = IRQ;
        cpu.restore(cpu.save());
        cpu.run(100);
        expect(rig.accepted).toEqual(accepted);
      }
    });

    test('STC and RTE do not hold an interrupt off', () => {
      let cpu = start('stc ccr,r0l|nop', path);
      rig.step();
      rig.request = IRQ;
      cpu.run(100);
      expect(stackedPc()).toBe(CODE + 2);

      cpu = start('trapa #0|nop', path, 'rte');
      rig.step();
      rig.request = IRQ;
      cpu.run(cpu.states + 6);
      expect([rig.accepted, stackedPc(), cpu.instructions]).toEqual([[8, IRQ], CODE + 2, 2]);
    });

    test('NMI can enter before the first instruction of a handler', () => {
      const cpu = start('trapa #0', path);
      [rig.request, rig.requestFrom] = [NMI, 1];
      cpu.run(100);
      expect([cpu.er[7], stackedPc()]).toEqual([STACK - 8, HANDLER]);
    });

    test('the controller is asked at the start of a run, and not between ordinary instructions', () => {
      start('1: mov.b @0x2000,r0l|bsr 2f|bra 1b|2: rts', path).run(1000);
      expect(rig.asked).toEqual([0]);
    });

    test('EEPMOV.B accepts nothing, and EEPMOV.W stops between bytes and does not resume', () => {
      for (const [size, moved] of [
        ['b', 10],
        ['w', 3],
      ] as const) {
        const cpu = start(`eepmov.${size}|nop`, path);
        cpu.er.set([10, 0x2000, 0x3000], 4);
        [rig.request, rig.requestFrom] = [NMI, 8];
        rig.step();
        expect([cpu.states, ...cpu.er.subarray(4, 7)]).toEqual([
          4 + 2 * moved,
          10 - moved,
          0x2000 + moved,
          0x3000 + moved,
        ]);
        rig.step();
        expect(stackedPc()).toBe(CODE + 4);
      }
    });

    test('a masked interrupt does not end sleep, and no states pass', () => {
      const cpu = start('sleep', path);
      [cpu.ccr, rig.request] = [0x80, IRQ];
      expect([cpu.run(100), cpu.run(100), cpu.states, cpu.sleeping]).toEqual(['sleep', 'sleep', 2, true]);
      rig.request = NMI;
      expect([rig.step(), cpu.pc, stackedPc()]).toEqual(['limit', HANDLER, CODE + 2]);
    });

    test('an interrupt unmasked just before SLEEP wakes it', () => {
      const cpu = start('andc #0x7f,ccr|sleep', path);
      [cpu.ccr, rig.request] = [0x80, IRQ];
      expect([cpu.run(100), rig.accepted]).toEqual(['sleep', []]);
      rig.step();
      expect([rig.accepted, stackedPc()]).toEqual([[IRQ], CODE + 4]);
    });
  });
});

test('the frame holds all 24 bits of PC in advanced mode', () => {
  const cpu = rig.start('rte\n.org 32\n.long 0x1000\n.org 0xffe080\ntrapa #0\nsleep');
  cpu.pc = 0xffe080;
  cpu.run(100);
  expect([rig.hex(STACK - 4, 4), cpu.pc]).toEqual(['00ffe082', 0xffe084]);
});
