import { disassemble } from '@h8s/cpu-h8s2000';
import type { Mcu } from '@h8s/mcu';
import { type Names, peekNumber } from './names';

/** ER0 to ER7 as addresses, each undefined where it is not known. */
export type Registers = readonly (number | undefined)[];

/** One way through the code, and what it has done so far. */
export interface Path {
  readonly pc: number;
  readonly registers: Registers;
  /** What it has stored, by address. */
  readonly stored: ReadonlyMap<number, number | undefined>;
  /** The registers at its last computed jump, which hold for any case of that `switch`. */
  readonly cases?: Registers;
}

/** An instruction as far as a walk cares. */
export interface Decoded {
  readonly name: string;
  /** In bytes. */
  readonly size: number;
  readonly operands: readonly string[];
  readonly length: number;
  readonly flow: ReturnType<typeof disassemble>['flow'];
  readonly target: number | undefined;
}

const SP = 7;
/** A function may change these, by the conventions of GCC and Renesas. */
const SCRATCH = [0, 1, 2, 3];
// In instructions, for one walk and for all of them. Only what is not code comes near either.
const LONGEST_WALK = 5000;
const ALL_WALKS = 100_000;
/** A path remembers this many of its latest stores. */
const MOST_STORES = 64;
const STEPS: Readonly<Record<string, number>> = { add: 1, adds: 1, inc: 1, sub: -1, subs: -1, dec: -1 };
const SIZES: Readonly<Record<string, number>> = { b: 1, w: 2, l: 4 };

/** The number of a register that can hold an address, or -1. */
const pointerOf = (operand: string): number => (/^e?r[0-7]$/.test(operand) ? Number(operand.at(-1)) : -1);

/** Follows code along all of its branches without running it, to learn what it does to the stack pointer. */
export class Walker {
  private readonly mcu: Mcu;
  private readonly mask: number;
  private fuel = ALL_WALKS;
  private readonly decoded = new Map<number, Decoded>();

  constructor(private readonly names: Names) {
    this.mcu = names.mcu;
    this.mask = this.mcu.addressMask;
  }

  decode(pc: number): Decoded {
    let decoded = this.decoded.get(pc);
    if (decoded) return decoded;
    const { mcu } = this;
    const { text, length, flow, target } = disassemble((at) => mcu.peek(at)[0], pc, { mode: mcu.cpu.mode });
    const [, name, suffix, rest] = /^\.?(\w+)(?:\.(\w))? ?(.*)$/.exec(text)!;
    const operands = rest.match(/(?:\([^)]*\)|[^,])+/g) ?? [];
    // LDC and STC move a word.
    decoded = { name, size: SIZES[suffix] ?? 2, operands, length, flow, target };
    this.decoded.set(pc, decoded);
    return decoded;
  }

  /** Gives each instruction that can be reached from `pc` without returning, and passes over calls. */
  *walk(pc: number, registers: Registers): Generator<Path> {
    const open: Path[] = [{ pc, registers, stored: new Map() }];
    const seen = new Set<number>();
    for (let count = 0; open.length > 0 && count < LONGEST_WALK && this.fuel-- > 0; count++) {
      const path = open.pop()!;
      const key = path.pc * 2 ** 24 + path.registers[SP]!;
      if (seen.has(key)) continue;
      seen.add(key);
      yield path;
      this.follow(path, open, seen);
    }
  }

  /** What is at `address` for a path that may have stored there. */
  load({ stored }: Path, address: number, size: number): number | undefined {
    return stored.has(address) ? stored.get(address) : peekNumber(this.mcu, address, size) & this.mask;
  }

  /** Adds what may come next to `open`, where the last is tried first. */
  private follow(path: Path, open: Path[], seen: Set<number>): void {
    const decoded = this.decode(path.pc);
    const { flow, target } = decoded;
    const pc = (path.pc + decoded.length) & this.mask;
    // Code runs on into another function only after a call that does not return.
    const symbol = flow === 'next' ? undefined : this.names.enclosing(pc);
    const goesOn = symbol?.kind !== 'function' || symbol.address !== pc;
    if (flow === 'next') open.push(...this.execute({ ...path, pc }, decoded));
    else if (flow === 'call' || flow === 'trap') {
      const registers = path.registers.map((value, n) => (SCRATCH.includes(n) ? undefined : value));
      if (goesOn) open.push({ ...path, pc, registers });
    } else if (flow !== 'undefined') {
      const cases = flow === 'jump' && target === undefined ? (path.cases ?? path.registers) : path.cases;
      if (cases && goesOn && flow !== 'branch') open.unshift({ ...path, pc, registers: cases, cases });
      // A loop that pushes never comes to a state that it has been in, so each branch is taken once.
      if (target !== undefined && !seen.has(-1 - path.pc)) open.push({ ...path, pc: target });
      if (flow !== 'branch') return;
      seen.add(-1 - path.pc);
      open.push({ ...path, pc });
    }
  }

  private execute(path: Path, { name, size, operands }: Decoded): Path[] {
    const { mask } = this;
    const registers = [...path.registers];
    let { stored } = path;
    const store = (address: number, value: number | undefined): void => {
      stored = new Map([...stored].slice(-MOST_STORES)).set(address, value);
    };
    const [source, destination = source] = operands;
    const step = (n: number, by: number): number | undefined =>
      (registers[n] = registers[n] === undefined ? undefined : (registers[n] + by) & mask);
    const locate = (operand: string): number | undefined => {
      const match = /^@(-)?(?:\((0x\w+):(\d+),)?er(\d)\)?(\+)?$/.exec(operand);
      if (!match) {
        const [, address, bits] = /^@(0x\w+):(\d+)$/.exec(operand) ?? [];
        return address && bits !== '8' ? extend(address, bits) & mask : undefined;
      }
      const [, down, offset = '0', bits, n, up] = match;
      if (down) return step(Number(n), -size);
      const base = registers[Number(n)];
      if (up) step(Number(n), size);
      return base === undefined ? undefined : (base + extend(offset, bits)) & mask;
    };
    const valueOf = (operand: string): number | undefined => {
      if (operand.startsWith('#')) return Number(operand.slice(1)) & mask;
      if (!operand.startsWith('@')) return registers[pointerOf(operand)];
      const address = locate(operand);
      return address === undefined ? undefined : this.load(path, address, size);
    };

    if (name === 'stm' || name === 'ldm') {
      const [first, last] = (name === 'stm' ? source : destination).match(/\d/g)!.map(Number);
      for (let n = 0; n <= last - first; n++) {
        if (name === 'stm') store(step(SP, -4)!, registers[first + n]);
        else if (last - n !== SP) registers[last - n] = this.load(path, registers[SP]!, 4);
        if (name === 'ldm') step(SP, 4);
      }
    } else if (source !== undefined && !/^(cmp|btst)$/.test(name)) {
      const n = pointerOf(destination);
      const operand = operands.length > 1 ? valueOf(source) : undefined;
      let value = name === 'mov' ? operand : undefined;
      if (Object.hasOwn(STEPS, name) && n >= 0) {
        if (name === 'sub' && source === destination) value = 0;
        else if (operand !== undefined && registers[n] !== undefined) {
          // A word's arithmetic on the stack pointer is meant for small frames.
          const by = size === 2 ? (operand << 16) >> 16 : operand;
          value = (registers[n] + STEPS[name] * by) & mask;
        }
      } else if (size < (mask > 0xffff ? 4 : 2)) value = undefined;

      if (destination.startsWith('@')) {
        const address = locate(destination);
        if (address !== undefined) store(address, value);
      } else if (n === SP) {
        const moved = { ...path, stored, registers: registers.with(SP, value ?? registers[SP]) };
        // A task switcher loads another task's stack, laid out as this one is. So first try staying on this one.
        return name === 'mov' && source.startsWith('@') ? [moved, { ...path, stored, registers }] : [moved];
      } else {
        const changed = /^e?r?([0-6])[hl]?$/.exec(destination);
        if (changed) registers[Number(changed[1])] = n >= 0 ? value : undefined;
      }
    }
    return [{ ...path, registers, stored }];
  }
}

function extend(text: string, bits: string | undefined): number {
  return bits === '16' ? (Number(text) << 16) >> 16 : Number(text);
}
