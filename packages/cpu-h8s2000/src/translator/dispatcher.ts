import { and, below, block, branchIf, callIndirect, type Code, get, isZero } from './code';
import { load, loop, or, set, shl, shr, store, xor } from './code';
import { CCR_AT, Flag, FLAGS_AT, LABEL_OF_AT, PC_AT, REGION_OF_AT, Stop } from './layout';

const [PC, FUEL, LABEL] = [0, 1, 2];
export const DISPATCHER_LOCALS = 3;

/** The way in from JavaScript: `(pc, fuel) => fuel`. It calls region after region until one stops or there is none. */
export function dispatcher(): Code {
  const [done, again] = [Symbol(), Symbol()];
  const ccr = load(4, CCR_AT);
  const put = (which: Flag, value: Code): Code => store(4, FLAGS_AT + 4 * which, value);
  const flag = (which: Flag): Code => load(4, FLAGS_AT + 4 * which);
  const flags = [
    and(shr(flag(Flag.H), 23), 0x20),
    shl(shr(flag(Flag.N), 31), 3),
    shl(isZero(flag(Flag.Z)), 2),
    shl(shr(flag(Flag.V), 31), 1),
    flag(Flag.C),
  ];
  return [
    put(Flag.H, shl(ccr, 23)),
    put(Flag.N, shl(ccr, 28)),
    put(Flag.Z, xor(and(ccr, 4), 4)),
    put(Flag.V, shl(ccr, 30)),
    put(Flag.C, and(ccr, 1)),
    block(
      done,
      loop(again, [
        set(LABEL, load(2, LABEL_OF_AT, get(PC))),
        branchIf(isZero(get(LABEL)), done),
        set(PC, set(FUEL, callIndirect(load(2, REGION_OF_AT, shl(get(LABEL), 1)), get(LABEL), get(FUEL)))),
        branchIf(below(get(PC), Stop.General), again),
      ]),
    ),
    store(4, PC_AT, get(PC)),
    store(4, CCR_AT, flags.reduce(or, and(ccr, 0xd0))),
    get(FUEL),
  ];
}
