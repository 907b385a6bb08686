import { InputError } from '@h8s/bus';
import { describe, expect, it } from 'vitest';
import { Debugger } from './debugger';
import { BUSY, rig, TIMER } from './test/rig';

describe.each([2, 3] as const)('in mode %i', (mode) => {
  it('stops before the instruction at a breakpoint, each time that its condition holds', () => {
    const { debug, mcu, label } = rig(BUSY, { mode });
    const breakpoint = debug.break({ at: 'store', when: 'er1 % 5 == 0' });
    for (const count of [5, 10, 15]) {
      expect(debug.continue().finish()).toEqual({ reason: 'breakpoint', breakpoint });
      expect([mcu.cpu.pc, mcu.cpu.er[1], debug.evaluate('u32[RAM]')]).toEqual([label('store'), count, count - 1]);
    }
    breakpoint.enabled = false;
    debug.break({ at: label('after'), when: ({ cpu }) => cpu.er[1] === 42 });
    debug.continue().finish();
    expect(mcu.cpu.er[1]).toBe(42);
    for (const each of debug.breakpoints) each.remove();
    expect(debug.continue().finish('1ms').reason).toBe('pause');
  });

  it('pauses where an earlier debugger left the CPU', () => {
    const { debug, board, mcu, label } = rig(BUSY, { mode });
    debug.break({ at: 'store' });
    debug.continue().finish();
    const { states } = mcu;
    debug.detach();
    new Debugger(board).pause();
    expect([mcu.cpu.pc, mcu.states]).toEqual([label('store'), states]);
  });

  it('asks a watchpoint its condition once the whole longword is written', () => {
    const { debug, label } = rig(BUSY, { mode });
    debug.break({ watch: 'RAM', length: 4, when: 'u32[RAM] == 7' });
    expect(debug.continue().finish()).toMatchObject({
      reason: 'watchpoint',
      access: { pc: label('store'), write: true },
    });
    expect(debug.evaluate('er1')).toBe(7);
  });

  it('tells reads from writes', () => {
    const accesses = (on: 'read' | 'write' | 'access') => {
      const { debug, label } = rig(BUSY, { mode });
      debug.break({ watch: 'RAM + 3', on });
      return [1, 2].map(() => {
        const stop = debug.continue().finish();
        return stop.reason === 'watchpoint' && (stop.access.pc === label('store') ? 'store' : 'load');
      });
    };
    expect(accesses('read')).toEqual(['load', 'load']);
    expect(accesses('write')).toEqual(['store', 'store']);
    expect(accesses('access')).toEqual(['load', 'store']);
  });

  it('steps over a recursive call, and out of one', () => {
    const source = `mov.b #3,r0l
      first: bsr down
      done: bra done
      down: dec.b r0l
      beq out
      again: bsr down
      out: inc.b r1l
      rts`;
    const { debug, mcu, label } = rig(source, { mode });
    const breakpoint = debug.break({ at: 'again' });
    debug.continue().finish();
    breakpoint.remove();
    expect(debug.stepOver().finish().reason).toBe('step');
    expect([mcu.cpu.pc, mcu.cpu.er[1]]).toEqual([label('out'), 2]);
    debug.stepOut().finish();
    expect([mcu.cpu.pc, mcu.cpu.er[1]]).toEqual([label('done'), 3]);
    expect(() => debug.stepOut()).toThrow(/has no caller/);
  });

  it('steps into an interrupt, or over it', () => {
    const source = `${TIMER}\nnap: sleep\nwoken: bra nap\nOCIA: bclr #3,@TCSR:8\ninc.w #1,r4\nrte`;
    const { debug, mcu, label } = rig(source, { mode });
    debug.break({ at: 'nap' });
    debug.continue().finish();
    debug.step().finish();
    expect(mcu.cpu.pc).toBe(label('OCIA'));
    debug.stepOut().finish();
    expect([mcu.cpu.pc, mcu.cpu.er[4]]).toEqual([label('woken'), 1]);
    debug.step().finish();
    debug.step({ overInterrupts: true }).finish();
    expect([mcu.cpu.pc, mcu.cpu.er[4]]).toEqual([label('woken'), 2]);
    debug.reverseStep({ overInterrupts: true }).finish();
    expect([mcu.cpu.pc, mcu.cpu.er[4]]).toEqual([label('nap'), 1]);
  });
});

it('watches one of two registers that share an address', () => {
  const { debug } = rig(`put MSTPCRH, 0x1f
    mov.w #1,r1
    mov.w r1,@OCRA:16
    put TOCR, 0xf0
    mov.w #2,r1
    mov.w r1,@OCRB:16
    sleep`);
  debug.break({ watch: 'ocrb' });
  expect(debug.continue().finish()).toMatchObject({ access: { register: 'OCRB', value: 2 } });
});

it('breaks at the first instruction of a named interrupt', () => {
  const { debug, mcu, apply, label } = rig(BUSY);
  debug.break({ interrupt: 'nmi' });
  expect(debug.continue().finish('1ms').reason).toBe('pause');
  apply('setPin', 'NMI', 0);
  expect(debug.continue().finish()).toMatchObject({ reason: 'interrupt', vector: 7 });
  expect(mcu.cpu.pc).toBe(label('NMI'));
});

it('breaks after a reset by the watchdog, and goes back to it', () => {
  const { debug, mcu, label } = rig('inc.w #1,r6\nmov.w #0xa568,r0\nmov.w r0,@0xffffffa8:16\nidle: bra idle');
  debug.break({ reset: true });
  debug.pause();
  for (const count of [1, 2]) {
    expect(debug.continue().finish().reason).toBe('reset');
    expect([mcu.cpu.pc, mcu.cpu.er[6]]).toEqual([label('RESET'), count]);
  }
  expect(debug.reverseContinue().finish().reason).toBe('reset');
  expect([mcu.cpu.pc, mcu.cpu.er[6]]).toEqual([label('RESET'), 1]);
});

it('breaks after a hazard, and going back before its instruction', () => {
  const { debug, mcu, label } = rig('nop\nbad: mov.b @0x400000,r0l\nnext: nop\nnop\nsleep');
  debug.break({ hazard: 'bus-unmapped' });
  expect(debug.continue().finish()).toMatchObject({ reason: 'hazard', hazard: { pc: label('bad') } });
  expect(mcu.cpu.pc).toBe(label('next'));
  debug.continue().finish('1ms');
  expect(debug.reverseContinue().finish().reason).toBe('hazard');
  expect(mcu.cpu.pc).toBe(label('bad'));
});

it('stops at an undefined opcode until PC is moved, and steps back from it', () => {
  const { debug, mcu, apply, label } = rig('last: nop\nbad: .word 0x5700+0x0f\ngood: bra good');
  expect(debug.continue().finish().reason).toBe('fault');
  expect(debug.step().finish().reason).toBe('fault');
  debug.reverseStep().finish();
  expect([mcu.cpu.pc, mcu.halt]).toEqual([label('last'), null]);
  expect(debug.continue().finish().reason).toBe('fault');
  apply('setCpu', 'pc', label('good'));
  expect(debug.continue().finish('1us').reason).toBe('pause');
});

it('resets to the first instruction', () => {
  const { debug, mcu, label } = rig(BUSY);
  debug.continue().finish('1ms');
  debug.reset();
  expect([mcu.cpu.pc, mcu.halt]).toEqual([label('RESET'), null]);
});

it('runs a task in slices, and ends it when another starts', () => {
  const { debug, board } = rig(BUSY);
  const task = debug.continue();
  expect(task.run('1ms')).toBeUndefined();
  expect(Math.abs(board.scheduler.now - 1e6)).toBeLessThan(1000);
  debug.step();
  expect(task.result).toEqual({ reason: 'pause' });
});

it('loses no hit to a pause, wherever the slice before it ended', () => {
  const { debug, mcu } = rig('loop: inc.l #1,er1\nmov.w r1,@RAM:16\nbra loop');
  debug.break({ watch: 'RAM' });
  const seen: number[] = [];
  while (seen.length < 20) {
    const stop = debug.continue().run(250) ?? debug.pause();
    if (stop.reason === 'watchpoint') seen.push(mcu.cpu.er[1]);
  }
  expect(seen).toEqual(seen.map((_, n) => n + 1));
});

it('sets no observer for breakpoints and history, and leaves nothing on the CPU', () => {
  const { debug, mcu, board } = rig(BUSY);
  const observers = new Set();
  debug.break({ at: 'store', when: ({ cpu }) => observers.add(cpu.observer).size < 0 });
  debug.continue().run('1ms');
  expect([...observers]).toEqual([undefined]);
  debug.break({ watch: 'RAM', length: 4 });
  debug.continue().finish();
  debug.detach();
  expect(mcu.cpu.observer).toBeUndefined();
  expect(board.scheduler.runFor('1ms')).toBe(true);
});

it.each([
  [{ at: 0x201 }, /odd/],
  [{ at: 'nowhere' }, /no symbol or register "nowhere"/],
  [{ at: -2 }, /not an address/],
  [{ at: 'loop', when: 'er1 ==' }, /expected at the end/],
  [{ watch: 0xffffff, length: 2 }, /cannot be watched/],
  [{ watch: 0, on: 'wirte' }, /nearest is "write"/],
  [{ interrupt: 'OCIQ' }, /no interrupt "OCIQ"/],
  [{}, /needs one of/],
])('refuses %j', (on, message) => {
  const { debug } = rig(BUSY);
  expect(() => debug.break(on as any)).toThrow(InputError);
  expect(() => debug.break(on as any)).toThrow(message);
  expect(debug.breakpoints).toEqual([]);
});
