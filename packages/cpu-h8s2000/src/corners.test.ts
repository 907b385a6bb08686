import { describe, expect, test } from 'vitest';
import { CPU_HAZARDS, type CpuMode } from './index';
import { CODE, MODES, PATHS, Rig, STACK } from './test/rig';

const rig = new Rig();
const { cpu } = rig;
const DATA = '\n.org 0x2000\n.byte 0x81,0x02,0x03,0x04,0x05,0x06,0x07,0x08';

describe.each(PATHS)('on the %s path', (path) => {
  /** Runs lines separated by `|` up to a SLEEP, with eight bytes of data at H'2000. Returns the registers, unsigned. */
  function run(lines: string, er: number[] = [], mode: CpuMode = 'advanced', ccr = 0): number[] {
    rig.start(`${lines.replaceAll('|', '\n')}\nsleep${DATA}`, path, mode).er.set(er);
    cpu.ccr = ccr;
    expect(cpu.run(10_000)).toBe('sleep');
    return Array.from(cpu.er, (value) => value >>> 0);
  }

  // The code, ER0, ER1 and CCR before, and ER0 and CCR after.
  test.each([
    ['addx r1l,r0l', 0x00, 0x7f, 0x01, 0x80, 0x2a], // the carry takes part in V and H
    ['subx r1l,r0l', 0x10, 0x00, 0x01, 0x0f, 0x20],
    ['addx #1,r0l', 0xff, 0, 0x00, 0x00, 0x21], // Z is never set
    ['add.w r1,r0', 0x0fff, 1, 0, 0x1000, 0x20],
    ['add.l er1,er0', 0x0fffffff, 1, 0, 0x10000000, 0x20],
    ['neg.l er0', 0x80000000, 0, 0, 0x80000000, 0x0b],
    ['inc.b r0l', 0xff, 0, 0x02, 0x00, 0x04],
    ['dec.w #2,r0', 0x8001, 0, 0, 0x7fff, 0x02],
    ['shal.b #2,r0l', 0x20, 0, 0, 0x80, 0x0a],
    ['shal.l #2,er0', 1, 0, 0, 4, 0x00],
    ['exts.l er0', 0x8000, 0, 0, 0xffff8000, 0x08],
    ['mulxu.b r0h,r0', 0x0305, 0, 0, 15, 0x00],
    ['divxu.w r1,er0', 0x100, 0x80, 0, 2, 0x00], // N is bit 15 of the divisor
    ['divxs.b r1l,r0', 0xffff, 2, 0, 0xff00, 0x08], // -1 / 2: N though the quotient is 0
    ['divxs.w r1,er0', 7, 0xfffe, 0, 0x0001fffd, 0x08], // the remainder has the dividend's sign
    ['divxu.b r1l,r0', 0x1234, 0, 0x03, 0x1234, 0x07], // a zero divisor keeps the destination and V
    ['divxu.b r1l,r0', 0x0201, 2, 0, 0x0100, 0x00], // an overflow keeps the low bits
    ['divxs.w r1,er0', 0x80000000, 0xffff, 0, 0, 0x00],
    ['daa r0l', 0x12, 0, 0x01, 0x72, 0x01],
    ['das r0l', 0x0f, 0, 0x20, 0x09, 0x20],
    ['mov.w @er1,r0', 0, 0x2000, 0x27, 0x8102, 0x29],
    ['mov.b r0h,@er1', 0xff, 0x3000, 0x0b, 0xff, 0x05], // a store sets flags
    ['mov.l er0,@er1', 0x80000000, 0x3000, 0x06, 0x80000000, 0x08],
    ['tas @er1|stc ccr,r0h|mov.b @er1,r0l', 0, 0x3000, 0x02, 0x0480, 0x08],
    ['ldc r1l,ccr|xorc #0x11,ccr|andc #0xfd,ccr|orc #0x40,ccr', 0, 0xb3, 0, 0, 0xe0],
  ])('%s with %i, %i and CCR %i', (code, er0, er1, ccr, result, flags) => {
    expect([run(code, [er0, er1], 'advanced', ccr)[0], cpu.ccr]).toEqual([result, flags]);
  });

  test('short addresses reach the ends of the address space, and the top byte of a pointer is ignored', () => {
    run('mov.b r0l,@0x10:8|mov.b r0l,@0x8000:16|mov.b r0l,@0x7fff:16|mov.b r0l,@(-1:16,er1)', [0x5a, 0xab003001]);
    expect([0xffff10, 0xff8000, 0x7fff, 0x3000].map((address) => rig.peek(address))).toEqual([0x5a, 0x5a, 0x5a, 0x5a]);
    expect(run('jmp @@0x40|.org 0x40|.long 0xab001800|.org 0x1800|mov.b #1,r0l')[0]).toBe(1);
  });

  test('normal mode uses 16 address bits but steps all 32', () => {
    const er = run(
      'mov.b r0l,@0x10:8|mov.w @er1+,r2|push.w r0|adds #1,er3',
      [0x5a, 0x12fffe, 0, 0xffff, 0, 0, 0, 0x10000],
      'normal',
    );
    expect([rig.peek(0xff10), er[1], er[3], er[7], rig.hex(0xfffe, 2)]).toEqual([
      0x5a,
      0x130000,
      0x10000,
      0xfffe,
      '005a',
    ]);
  });

  test.each(MODES)('a longword wraps at the top of the address space in %s mode', (mode) => {
    const er = run('mov.l er0,@er1|mov.l @er1,er2', [0x11223344, -2], mode);
    expect([rig.hex(mode === 'normal' ? 0xfffe : 0xfffffe, 2), rig.hex(0, 2), er[2]]).toEqual([
      '1122',
      '3344',
      0x11223344,
    ]);
  });

  test('bit 0 of a word address counts as 0, and the pointer stays odd', () => {
    expect(run('mov.l @er1+,er0', [0, 0x2001]).slice(0, 2)).toEqual([0x81020304, 0x2005]);
    expect(run('mov.b r0l,@-sp')[7]).toBe(STACK - 1);
  });

  test.each([
    ['mov.b r1l,@-er1', 0x3000, 0x2fff, 'ff'],
    ['mov.b r1h,@-er1', 0x3000, 0x2fff, '2f'],
    ['mov.w r1,@-er1', 0x3000, 0x2ffe, '2ffe'],
    ['mov.w e1,@-er1', 0x01000000, 0xfffffe, '00ff'],
    ['mov.l er1,@-er1', 0x3000, 0x2ffc, '00002ffc'],
    ['push.l er7', 0, STACK - 4, '00006ffc'],
  ])('%s stores the value after the decrement', (code, er1, address, stored) => {
    run(code, [0, er1]);
    expect(rig.hex(address, stored.length / 2)).toBe(stored);
  });

  test('a load through the same register overwrites the increment', () => {
    const loaded = ['mov.b @er0+,r0h', 'mov.w @er0+,e0', 'mov.l @er0+,er0'].map((code) => run(code, [0x2000])[0]);
    expect(loaded).toEqual([0x8101, 0x81022002, 0x81020304]);
  });

  test('STM puts the highest register lowest, and LDM undoes it', () => {
    expect(run('stm.l er4-er6,@-sp|ldm.l @sp+,er0-er2', [0, 0, 0, 0, 4, 5, 6])).toEqual([4, 5, 6, 0, 4, 5, 6, STACK]);
    expect(rig.hex(STACK - 12, 12)).toBe('000000060000000500000004');
    run('stm.l er6-er7,@-sp', [0, 0, 0, 0, 0, 0, 6]);
    expect(rig.hex(STACK - 8, 8)).toBe('00006ff800000006');
  });

  test('LDC.W and STC.W use the byte at the even address, and step by 2', () => {
    const er = run('ldc.w @er0+,ccr|stc.w ccr,@-er1', [0x2000, 0x3002]);
    expect([cpu.ccr, er[0], er[1], rig.hex(0x3000, 2)]).toEqual([0x81, 0x2002, 0x3000, '8181']);
  });

  test('bits 6 to 3 of EXR read 1, and writing it leaves CCR alone', () => {
    const code = 'stc exr,r0h|ldc #0,exr|stc exr,r0l|orc #0x87,exr|andc #0x83,exr|xorc #0x09,exr|stc exr,r1l';
    expect([...run(code).slice(0, 2), cpu.ccr]).toEqual([0x7f78, 0xfa, 0]);
  });

  test('EEPMOV.B counts in R4L, and copies upward byte by byte', () => {
    expect(run('eepmov.b', [0, 0, 0, 0, 0x0503, 0x2000, 0x2001]).slice(4, 7)).toEqual([0x0500, 0x2003, 0x2004]);
    expect(rig.hex(0x2000, 5)).toBe('8181818105');
    expect(run('eepmov.w', [0, 0, 0, 0, 0x70100, 0x2000, 0x3000]).slice(4, 7)).toEqual([0x70000, 0x2100, 0x3100]);
    expect(run('eepmov.w', [0, 0, 0, 0, 0, 0x2000, 0x3000]).slice(4, 7)).toEqual([0, 0x2000, 0x3000]);
    expect([cpu.states, rig.peek(0x3000)]).toEqual([4 + 2, 0]);
  });

  test.each(['bsr f:8', 'bsr f:16', 'jsr @f', 'jsr @er1', 'jsr @@0x40'])('%s pushes the address after it', (call) => {
    for (const mode of MODES) {
      const pointer = mode === 'normal' ? '.word' : '.long';
      const er = run(`${call}|back: sleep|.org 0x40|${pointer} f|.org 0x1040|f: mov.l sp,er0|rts`, [0, 0x1040], mode);
      const size = mode === 'normal' ? 2 : 4;
      expect([er[0], er[7], cpu.pc]).toEqual([STACK - size, STACK, rig.at('back') + 2]);
      expect(parseInt(rig.hex(er[0], size), 16)).toBe(rig.at('back'));
    }
  });

  test('JSR @ER7 goes to SP as it was before the push', () => {
    run(`jsr @er7|.org ${STACK}`);
    expect(cpu.pc).toBe(STACK + 2);
  });

  test('the long store with a 32-bit displacement has two codes', () => {
    for (const word of [0x7810, 0x7890]) {
      run(`.word 0x0100,${word},0x6ba0,0,4`, [0x11223344, 0x3000]);
      expect(rig.hex(0x3004, 4)).toBe('11223344');
    }
  });

  describe('the prefetch', () => {
    test('hides a store to the first word of the next instruction, but only the first time', () => {
      expect(run('mov.w r1,@next|next: mov.b #1,r0l', [0, 0xf802])[0]).toBe(1);
      expect(run('mov.w r1,@next|next: mov.b #1,r0l|dec.b r2l|bne next', [0, 0xf802, 2])[0]).toBe(2);
      expect(run('bset #1,@next+1|next: mov.b #1,r0l')[0]).toBe(1);
    });

    test('does not hide a store to a later word, or one by EEPMOV', () => {
      expect(run('mov.w r1,@next+2|next: mov.w #1,r0', [0, 2])[0]).toBe(2);
      expect(run('eepmov.b|mov.b #1,r0l', [0, 0, 0, 0, 1, 0x2002, CODE + 5])[0]).toBe(3);
    });

    test('hides a push over the target of a call', () => {
      const er = run('jsr @0x1800|.org 0x1800|mov.b #1,r0l', [0, 0, 0, 0, 0, 0, 0, 0x1802], 'normal');
      expect([er[0], rig.hex(0x1800, 2)]).toEqual([1, '1004']);
    });
  });

  test.each(
    '0160 01a0 0220 0230 0320 0330 0a18 0f10 1020 1760 5471 5d01 0b88 5780 0001 01006808 01106d72 7d007300'.split(' '),
  )('the code %s is undefined, and takes no time', (code) => {
    rig.start(`nop\n.word ${code.match(/..../g)!.map((word) => `0x${word}`)}`, path);
    for (let again = 0; again < 2; again++) {
      expect([cpu.run(100), cpu.pc, cpu.states, cpu.instructions]).toEqual(['undefined-opcode', CODE + 2, 1, 1]);
    }
  });

  const HAZARDS: [string, number[], keyof typeof CPU_HAZARDS, CpuMode?][] = [
    ['dec.l #1,sp|push.w r0', [], 'cpu-odd-stack-pointer'],
    ['inc.l #1,sp|pop.l er0', [], 'cpu-odd-stack-pointer'],
    ['dec.l #1,sp|bsr 1f|1:', [], 'cpu-odd-stack-pointer'],
    ['push.l er0|inc.l #1,sp|rts', [CODE + 8], 'cpu-odd-stack-pointer'],
    ['dec.l #1,sp|stm.l er0-er1,@-sp', [], 'cpu-odd-stack-pointer'],
    ['dec.l #1,sp|trapa #0|.org 32|.long 0x1800|.org 0x1800', [], 'cpu-odd-stack-pointer'],
    ['mov.w @0x2001,r0', [], 'cpu-odd-address'],
    ['mov.l er0,@er0', [0x3001], 'cpu-odd-address'],
    ['jmp @er0', [CODE + 3], 'cpu-odd-address'],
    ['.word 0x4001', [], 'cpu-odd-address'],
    ['tas @er2', [], 'cpu-tas-register'],
    ['ldm.l @sp+,er4-er7', [], 'cpu-ldm-stm-er7'],
    ['stm.l er6-er7,@-sp', [], 'cpu-ldm-stm-er7'],
    ['movfpe @0x2000:16,r0l', [], 'cpu-movfpe-movtpe'],
    ['movtpe r0l,@0x3000:16', [], 'cpu-movfpe-movtpe'],
    ['divxs.w r1,er0', [], 'cpu-divide-by-zero'],
    ['divxs.b r1l,r0', [128, 1], 'cpu-divide-overflow'],
    ['eepmov.b', [0, 0, 0, 0, 4, 0, 0xfffe], 'cpu-eepmov-wrap', 'normal'],
    ['eepmov.w', [0, 0, 0, 0, 2, 0, 0xfffffe], 'cpu-eepmov-wrap'],
  ];

  test.each(HAZARDS)('%s with %j reports %s', (code, er, hazard, mode) => {
    run(code, er, mode);
    expect(rig.hazards).toEqual([hazard]);
  });

  test('every hazard is tested, and their lawful neighbours report none', () => {
    expect(new Set(HAZARDS.map((row) => row[2]))).toEqual(new Set(Object.keys(CPU_HAZARDS)));
    run(
      'tas @er0|tas @er1|tas @er4|tas @er5|mov.b @0x2001,r3l|divxs.b r1l,r0|eepmov.b',
      [0xff80, 1, 0, 0, 1, 0, 0xfffffe],
    );
    expect(rig.hazards).toEqual([]);
  });
});
