// The code for an access to a register under a lease. `Term` and `Loan` say what each word means.

import { Word } from '../engine/layout';
import { add, and, atMost, type Formula, less, not, or, select, shr, sub, unequal, xor } from '../isa/formula';
import { type Code, load, store, when } from './code';
import { Loan, loadWord, storeWord, Term } from './layout';
import type { Slot } from './leases';

/** What the code of an access is written into. */
export interface Site {
  keep(value: Formula): Formula;
  refuseIf(condition: Formula): void;
  /** What changes memory, to be run after the last refusal. */
  readonly stores: Code[];
}

/** The accesses of one instruction to the register of one slot. `time` gives the tick of the access. */
export class LeasedAccess {
  /** Where the terms of a slot that is not plain are. */
  private readonly source: Formula;
  /** What the instruction has read. */
  private value: Formula = 0;

  constructor(
    private readonly site: Site,
    readonly slot: Slot,
  ) {
    for (let guard = 0; guard < slot.shape.guards; guard++) {
      const [place, mask, value] = [0, 1, 2].map((n) => this.term(Term.Guards + 3 * guard + n));
      site.refuseIf(unequal(and(load(4, 0, place), mask), value));
    }
    this.source = slot.shape.kind === 'plain' ? 0 : site.keep(this.term(Term.Source));
    this.setTerm(Term.Uses, add(this.term(Term.Uses), 1));
  }

  read(time: Formula): Formula {
    const { site } = this;
    const { kind } = this.slot.shape;
    if (kind === 'plain') {
      const value = site.keep(this.term(Term.Value));
      site.refuseIf(less(value, 0));
      return value;
    }
    const now = this.checkTime(time);
    if (kind === 'control') return or(this.loan(Loan.Control), this.loan(Loan.Enable));
    if (kind === 'timed') {
      const count = site.keep(add(this.loan(Term.Value), shr(sub(now, this.loan(Term.Since)), this.loan(Term.Shift))));
      const lap = this.loan(Term.Lap);
      return select(less(count, lap), count, sub(count, lap));
    }
    this.value = site.keep(or(this.loan(Loan.Status), this.loan(Loan.Flag)));
    site.stores.push(this.setLoan(Loan.Armed, or(this.loan(Loan.Armed), this.value)));
    return this.value;
  }

  write(value: Formula, time: Formula): void {
    const { kind } = this.slot.shape;
    if (kind === 'status') return this.writeStatus(value, this.checkTime(time));
    if (kind === 'control') return this.writeControl(value, this.checkTime(time));
    this.site.refuseIf(and(xor(value, this.term(Term.Expected)), this.term(Term.Fixed)));
    const echo = this.term(Term.Echo);
    this.setTerm(Term.Value, or(and(this.term(Term.Value), not(echo)), and(value, echo)));
    this.setTerm(Term.Written, value);
    if (kind === 'timed') this.setTerm(Term.WrittenAt, time);
    this.site.stores.push(storeWord(Word.Posted, or(loadWord(Word.Posted), this.slot.groupBit)));
  }

  /** Writing 0 clears the flag once it has been read as 1. */
  private writeStatus(value: Formula, now: Formula): void {
    const { site } = this;
    site.refuseIf(and(xor(value, this.loan(Loan.Status)), this.loan(Loan.StatusFixed)));
    const cleared = and(and(not(value), this.loan(Loan.Armed)), this.loan(Loan.Flag));
    site.stores.push(
      when(cleared, [
        when(this.loan(Loan.Enable), this.withdraw(now)),
        this.setLoan(Loan.Armed, and(this.loan(Loan.Armed), not(this.loan(Loan.Flag)))),
        this.setLoan(Loan.Flag, 0),
      ]),
    );
  }

  /** To enable a flag that is set makes a request, which is left to the timer. */
  private writeControl(value: Formula, now: Formula): void {
    const { site } = this;
    site.refuseIf(and(xor(value, this.loan(Loan.Control)), this.loan(Loan.ControlFixed)));
    const enable = site.keep(and(value, this.loan(Loan.Mask)));
    const flips = site.keep(select(this.loan(Loan.Flag), xor(enable, this.loan(Loan.Enable)), 0));
    site.refuseIf(and(flips, enable));
    site.stores.push(when(flips, this.withdraw(now)), this.setLoan(Loan.Enable, enable));
  }

  private withdraw(now: Formula): Code {
    return [
      this.setLoan(Loan.HiddenAt, add(now, this.loan(Loan.Linger))),
      storeWord(Word.Standing, sub(loadWord(Word.Standing), 1)),
    ];
  }

  private checkTime(time: Formula): Formula {
    const now = this.site.keep(time);
    this.site.refuseIf(atMost(this.loan(Term.Until), now));
    return now;
  }

  private term(term: number): Formula {
    return load(4, this.slot.placeOf(term));
  }

  private setTerm(term: Term, value: Formula): void {
    this.site.stores.push(store(4, this.slot.placeOf(term), value));
  }

  private loan(word: Loan | Term): Formula {
    return load(4, 4 * word, this.source);
  }

  private setLoan(word: Loan, value: Formula): Code {
    return store(4, 4 * word, value, this.source);
  }
}
