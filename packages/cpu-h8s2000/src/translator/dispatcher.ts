import { Word } from '../engine/layout';
import { add, and, atMost, below, equal, isZero, less, sar, shr } from '../isa/formula';
import { block, branch, branchIf, callIndirect, type Code, get, load, loop, set, when } from './code';
import { ATTENDANT, Fuel, LABEL_BITS, LABEL_OF_AT, loadWord, STEP_OF_AT, Stop, storeWord } from './layout';
import type { Source } from './module';

const [ADDRESS, FUEL, LABEL] = [0, 1, 2];

/** The way in from JavaScript: `(pc, fuel) => fuel`. It calls region after region until one stops or there is none. */
export function dispatcher(): Source {
  const [done, again] = [Symbol(), Symbol()];
  const [end, emptyAt] = [loadWord(Word.End), loadWord(Word.EmptyAt)];
  const pc = and(get(ADDRESS), Stop.Address);
  const call = (...values: [Code, Code]): Code => [
    set(ADDRESS, set(FUEL, callIndirect(...values, get(FUEL)))),
    branchIf(isZero(and(get(ADDRESS), Stop.Refused)), again),
    branch(done),
  ];
  const callRegion = when(get(LABEL), call(shr(get(LABEL), LABEL_BITS), get(LABEL)));
  const body = [
    block(
      done,
      loop(again, [
        when(atMost(0, get(FUEL)), [
          branchIf(atMost(end, add(emptyAt, sar(get(FUEL), Fuel.Shift))), done),
          call(ATTENDANT, pc),
        ]),
        when(below(get(ADDRESS), Stop.Budget), [set(LABEL, load(2, LABEL_OF_AT, get(ADDRESS))), callRegion]),
        // Only the run's limit and a loan's flag need an exact stop. A look for an idle loop is best made at a label.
        branchIf(
          and(less(Stop.Address, get(ADDRESS)), and(equal(emptyAt, end), less(end, loadWord(Word.Limit)))),
          done,
        ),
        set(LABEL, load(2, STEP_OF_AT, pc)),
        callRegion,
      ]),
    ),
    storeWord(Word.Pc, get(ADDRESS)),
    get(FUEL),
  ];
  return { body, locals: LABEL + 1 };
}
