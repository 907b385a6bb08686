import { Board } from '@h8s/board';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Debugger } from '.';
import { addChip, BUSY, picture, rig, stateOf } from './test/rig';

const COUNTING = 'loop: mov.l @RAM:16,er1\ninc.l #1,er1\nstore: mov.l er1,@RAM:16\nbra loop';
const POLLING = 'loop: mov.b @P7PIN:16,r2l\nmov.b r2l,@P1DR:16\nadd.b r2l,r3l\nbra loop';

function boardOf(chips: number) {
  const board = new Board();
  if (chips > 2) addChip(board, 'older', POLLING, 3, 8e6);
  const { mcu, symbols } = addChip(board, 'mcu', BUSY);
  if (chips > 1) addChip(board, 'other', POLLING, 2, 7.3728e6);
  return { board, mcu, symbols };
}

const moves = fc.array(
  fc.tuple(
    fc.constantFrom('step', 'over', 'back', 'back', 'continue', 'reverse', 'run', 'who', 'to'),
    fc.integer({ min: 1, max: 60_000 }),
  ),
  { minLength: 15, maxLength: 30 },
);

it.each([1, 2, 3])('visits only places of the undisturbed run, and the right ones, with %i chips', (chips) => {
  const plain = boardOf(chips);
  const trace: { picture: string; pc: number; time: number }[] = [];
  plain.mcu.observe({
    instruction: (pc) => void trace.push({ picture: picture(plain.mcu), pc, time: plain.mcu.time }),
  });
  const END = 3e6;
  plain.board.scheduler.runUntil(END);
  const index = new Map(trace.map((entry, n) => [entry.picture, n]));
  const [store, after] = ['store', 'after'].map((name) => plain.symbols.get(name)!);
  const property = fc.property(moves, (list) => {
    const { board, mcu, symbols } = boardOf(chips);
    const debug = new Debugger(board, { chip: 'mcu', symbols });
    debug.pause();
    for (const [move, amount] of list) {
      if (mcu.halt) debug.step().finish();
      const from = index.get(picture(mcu))!;
      expect(from).toBeDefined();
      const breakpoint = debug.break({ at: after });
      breakpoint.enabled = move === 'continue' || move === 'reverse';
      const last = (pc: number) => trace.findLastIndex((entry, n) => n < from && entry.pc === pc);
      let to: number | undefined;
      if (move === 'step') [to] = [from + 1, debug.step().finish()];
      else if (move === 'back') [to] = [Math.max(0, from - 1), debug.reverseStep().finish()];
      else if (move === 'reverse') [to] = [Math.max(0, last(after)), debug.reverseContinue().finish()];
      else if (move === 'over') debug.stepOver().finish();
      else if (move === 'run') debug.continue().finish(amount);
      else if (move === 'to') {
        const time = trace[from].time - amount;
        debug.reverseTo(time).finish();
        to = Math.max(
          0,
          trace.findLastIndex((entry) => entry.time <= time),
        );
      } else if (move === 'continue') {
        debug.continue().finish();
        to = trace.findIndex(({ pc }, n) => n > from && pc === after);
      } else {
        const write = debug.lastWrite('RAM + 3').finish();
        expect(write && trace.findLastIndex(({ time }) => time <= write.time)).toBe(
          last(store) < 0 ? null : last(store),
        );
        to = from;
      }
      if (to !== undefined) expect([move, index.get(picture(mcu))]).toEqual([move, to]);
      breakpoint.remove();
    }
    for (const task = debug.continue(); debug.history.end < END;)
      task.run(END - Math.min(board.scheduler.now, END - 1));
    expect(stateOf(board)).toEqual(stateOf(plain.board));
  });
  fc.assert(property, { seed: chips, numRuns: Number(process.env.FUZZ_RUNS ?? 2), endOnFailure: true });
});

it.each([1, 3])('replays inputs made at breakpoints and between slices, with %i chips', (chips) => {
  const inputs = fc.array(fc.tuple(fc.nat(4), fc.nat(2), fc.integer({ min: 1, max: 30_000 })), { minLength: 12 });
  const property = fc.property(inputs, (list) => {
    const { board, symbols } = boardOf(chips);
    const debug = new Debugger(board, { chip: 'mcu', symbols });
    for (const [kind, how, amount] of list) {
      if (how === 0) debug.continue().run(amount);
      else if (how === 1) debug.step().finish();
      else debug.continue().finish(amount);
      const [action, ...args] = [
        ['setPin', 'NMI', amount & 1],
        ['setPin', 'P70', amount & 1],
        ['setCpu', 'er3', amount],
        ['poke', 0xffe902, [amount >> 8, amount & 0xff]],
        amount & 3 ? ['writeRegister', 'FRC', amount % 200] : ['reset'],
      ][kind];
      board.apply({ target: 'mcu', action: action as string, args });
    }
    debug.continue().finish('50us');
    const [end, expected] = [debug.history.end, stateOf(board)];
    expect(debug.reverseContinue().finish().reason).toBe('history-start');
    expect(debug.replaying).toBe(true);
    const task = debug.continue();
    while (debug.moment.time < end) task.run(Math.min(list[0][2] + 300, end - debug.moment.time));
    debug.pause();
    expect(stateOf(board)).toEqual(expected);
    expect(debug.replaying).toBe(false);
  });
  fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 4), endOnFailure: true });
});

it('discards the future at a new input', () => {
  const { debug, mcu, apply, board } = rig(BUSY);
  debug.continue().finish('1ms');
  apply('setPin', 'NMI', 0);
  debug.continue().finish('1ms');
  expect(mcu.cpu.er[5]).toBe(1);
  debug.reverseTo(5e5).finish();
  apply('setCpu', 'er6', 9);
  expect([debug.replaying, debug.history.end, debug.history.inputs]).toEqual([false, board.scheduler.now, 1]);
  debug.continue().finish('3ms');
  expect([mcu.cpu.er[5], mcu.cpu.er[6]]).toEqual([0, 9]);
});

it('tells listeners which events are replays', () => {
  const { debug, mcu } = rig(BUSY);
  const fresh: number[] = [];
  mcu.observe({ instruction: () => void (debug.replaying || fresh.push(mcu.cpu.instructions)) });
  debug.continue().finish('200us');
  debug.reverseTo(1e5).finish();
  debug.lastWrite('RAM').finish();
  debug.continue().finish('300us');
  expect(fresh.length).toBeGreaterThan(200);
  expect(fresh).toEqual(fresh.map((_, n) => n));
});

it('goes back to before the write that a watchpoint saw', () => {
  const { debug, mcu, label } = rig(COUNTING);
  debug.continue().finish('2ms');
  debug.break({ watch: 'RAM', length: 4, when: 'u32[RAM] == 100' });
  expect(debug.reverseContinue().finish().reason).toBe('watchpoint');
  expect([mcu.cpu.pc, debug.evaluate('u32[RAM]')]).toEqual([label('store'), 99]);
});

it('stays at the present between the slices of a long search, and takes inputs there', () => {
  const { debug, mcu, apply, label } = rig(`mark: mov.b r0l,@RAM+0x200:16\n${COUNTING}`);
  debug.continue().finish('2s');
  const present = picture(mcu);
  const task = debug.lastWrite('RAM + 0x200');
  expect(task.run()).toBeUndefined();
  expect([picture(mcu), debug.replaying]).toEqual([present, false]);
  apply('poke', 0xffe910, [5]);
  expect(task.finish()?.pc).toBe(label('mark'));
  expect([picture(mcu), debug.evaluate('u8[0xffe910]')]).toEqual([present, 5]);
  debug.break({ at: 'mark' });
  expect(debug.reverseContinue().run()).toBeUndefined();
  debug.pause();
  expect(picture(mcu)).toBe(present);
});

it('thins out snapshots to stay in its memory, and still reaches the start', () => {
  const first = rig(COUNTING).debug.history.bytes;
  // Room for a few, if they share the flash.
  const historyBytes = first + 3 * (first - 0x10000);
  const { debug, mcu } = rig(COUNTING, { historyBytes });
  let most = 0;
  for (const task = debug.continue(); mcu.cpu.instructions < 60e6; task.run('1s'))
    most = Math.max(most, debug.history.bytes);
  expect(most).toBeGreaterThan(historyBytes * 0.8);
  expect(most).toBeLessThanOrEqual(historyBytes);
  debug.reverseTo(1e6).finish();
  // A round of the loop takes 5 + 1 + 5 + 2 states.
  expect(debug.evaluate('u32[RAM]')).toBe(Math.floor(10_000 / 13) - 1);
});

it('moves the start of history up when inputs fill its memory', () => {
  const { debug, apply, board } = rig(COUNTING, { historyBytes: 1 << 20 });
  for (let n = 0; n < 3000; n++) {
    debug.continue().run('1us');
    apply('poke', 0xffea00, new Uint8Array(256).fill(n));
    expect(debug.history.bytes).toBeLessThanOrEqual(1 << 20);
  }
  const [{ start, end, inputs }, expected] = [debug.history, stateOf(board)];
  expect([start > 0, start < end, inputs]).toEqual([true, true, 3000]);
  debug.reverseContinue().finish();
  debug.continue().run(end - board.scheduler.now);
  expect(stateOf(board)).toEqual(expected);
});

it('starts history afresh when the board has been run behind its back', () => {
  const { debug, board } = rig(COUNTING);
  debug.continue().run('1ms');
  board.scheduler.runUntil(2e6);
  expect(debug.reverseContinue().finish().reason).toBe('history-start');
  expect(debug.history.start).toBe(2e6);
});

it('refuses to go back with no history', () => {
  expect(() => rig(COUNTING, { historyBytes: 0 }).debug.reverseStep()).toThrow(/keeps no history/);
});
