// The function that generated code calls when its fuel has run out before the end of its stretch: `(pc, fuel) => [pc,
// fuel]`. It sets the flags of the loans that are due, takes an interrupt if the masks allow one, and gives fuel up to
// the next flag. It does for loans what a timer, the interrupt controller and `Cpu.run` do for other interrupts.

import type { Core } from '../engine/core';
import { Tick, Word } from '../engine/layout';
import {
  add,
  and,
  atMost,
  below,
  equal,
  type Formula,
  isZero,
  less,
  not,
  or,
  sar,
  select,
  shl,
  shr,
  sub,
  unequal,
} from '../isa/formula';
import { Flag } from '../isa/machine';
import { block, branch, branchIf, type Code, get, load, loop, set, store, when } from './code';
import { REFUSED } from './emitter';
import { EntryEmitter } from './entry-emitter';
import { note } from './journal';
import { Fuel, Journal, Loan, loadWord, LOANS_AT, Stop, storeWord, Term } from './layout';
import type { Source } from './module';
import { type Frame, Local, Path } from './path';

/** The locals after those that a path knows of. */
const [NOW, DUE, MASKS, LOAN, BEST, RANK] = [0, 1, 2, 3, 4, 5].map((n) => Local.Values + n);
const LOCALS = RANK + 1;
/** The first parameter. */
const PC = Local.Label;

const word = (name: Loan | Term, loan = LOAN): Formula => load(4, 4 * name, get(loan));
const setWord = (name: Loan | Term, value: Formula, loan = LOAN): Code => store(4, 4 * name, value, get(loan));
const min = (a: Formula, b: Formula): Formula => select(less(a, b), a, b);
const stands = (loan: number): Formula => select(word(Loan.Flag, loan), word(Loan.Enable, loan), 0);

export function attendant(core: Core): Source {
  const frame: Frame = { locals: LOCALS, reserved: LOCALS };
  const [done, each] = [Symbol(), Symbol()];
  const lateMask = select(less(get(NOW), loadWord(Word.LateMaskEnd)), loadWord(Word.LateMask), 0);
  const take = enter(core, frame);
  const body = [
    set(NOW, add(loadWord(Word.EmptyAt), sar(get(Local.Fuel), Fuel.Shift))),
    set(MASKS, shr(and(loadWord(Word.Flags + Flag.Rest), not(lateMask)), 6)),
    set(DUE, Tick.Never),
    set(RANK, Tick.Never),
    set(LOAN, LOANS_AT),
    storeWord(Word.Attention, 0),
    storeWord(Word.Standing, 0),
    loop(each, [
      setFlag(),
      set(DUE, min(get(DUE), add(word(Loan.Next), word(Loan.Delay)))),
      weigh(),
      set(LOAN, add(get(LOAN), 4 * Loan.Count)),
      branchIf(below(get(LOAN), loadWord(Word.LoansEnd)), each),
    ]),
    storeWord(Word.Due, get(DUE)),
    block(done, [
      branchIf(equal(get(RANK), Tick.Never), done),
      // One more instruction runs after a write of CCR.
      when(equal(loadWord(Word.HeldAt), get(NOW)), [set(DUE, add(get(NOW), 1)), branch(done)]),
      block(REFUSED, [take, branch(done)]),
      set(PC, add(get(PC), Stop.Refused)),
    ]),
    set(DUE, min(get(DUE), loadWord(Word.End))),
    storeWord(Word.EmptyAt, get(DUE)),
    get(PC),
    or(shl(sub(get(NOW), get(DUE)), Fuel.Shift), and(get(Local.Fuel), Fuel.Instructions)),
  ];
  return { body, locals: frame.locals };
}

/** Moves a loan on past each flag whose request would show by now. */
function setFlag(): Code {
  const again = Symbol();
  const next = word(Loan.Next);
  return loop(
    again,
    when(atMost(add(next, word(Loan.Delay)), get(NOW)), [
      when(select(word(Loan.Flag), 0, word(Loan.Enable)), note(Journal.Request, word(Loan.Vector), next)),
      setWord(Loan.Flag, word(Loan.Mask)),
      setWord(Term.Since, next),
      setWord(Loan.Next, add(next, word(Loan.Period))),
      setWord(Term.Until, min(add(sub(next, word(Loan.Linger)), 1), word(Loan.CalmUntil))),
      branch(again),
    ]),
  );
}

/** Keeps the request with the lowest rank of those that the CPU sees and that the masks let through. */
function weigh(): Code {
  const wins = and(and(shr(word(Loan.Unmasked), get(MASKS)), 1), less(word(Loan.Rank), get(RANK)));
  return when(or(unequal(stands(LOAN), 0), less(get(NOW), word(Loan.HiddenAt))), [
    storeWord(Word.Attention, 1),
    storeWord(Word.Standing, add(loadWord(Word.Standing), unequal(stands(LOAN), 0))),
    when(wins, [set(BEST, get(LOAN)), set(RANK, word(Loan.Rank))]),
  ]);
}

function enter(core: Core, frame: Frame): Code {
  const path = new Path(frame);
  const vector = word(Loan.Vector, BEST);
  const emitter = new EntryEmitter(core, path, word(Loan.Masks, BEST));
  // To take a request that has been withdrawn is a hazard.
  emitter.refuseIf(isZero(stands(BEST)));
  const { next, fuel } = emitter.emitEntry(vector, get(PC));
  return [
    path.code,
    emitter.stores,
    path.settle(),
    set(PC, next),
    set(NOW, add(get(NOW), fuel >> Fuel.Shift)),
    setWord(Loan.Taken, add(word(Loan.Taken, BEST), 1), BEST),
    note(Journal.Exception, vector, get(NOW)),
  ];
}
