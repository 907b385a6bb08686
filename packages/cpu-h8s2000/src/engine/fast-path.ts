import type { Entry } from './code-cache';
import type { Core } from './core';

// The loop's constants are enums of this file, which compilers turn into the literals that V8 needs for a jump table.

/** What an `Entry` does. */
export const enum Op {
  // Operations of any size on top-aligned operands, as in the ALU. The source is register `s` ORed with `k`.
  Move,
  Add,
  Subtract,
  Compare,
  And,
  Or,
  Xor,
  Negate,
  WithCarry, // ADDX, or SUBX if `step` is the mask
  Step, // INC and DEC
  // `k` is the count, and `sShift` the width less the count.
  SignExtend,
  ShiftLeft,
  ShiftLeftSigned,
  ShiftRight,
  ShiftRightSigned,
  RotateLeft,
  RotateRight,
  RotateLeftWithCarry,
  RotateRightWithCarry,
  // `k` is the width of the source.
  Multiply,
  MultiplySigned,
  Divide,
  DivideSigned,
  // Shorter ways to do the commonest. From here on, the source or address is register `s` plus `k`.
  Move32,
  Add32,
  Compare32,
  AddPointer, // ADDS and SUBS
  // `step` is not 0 for `@ERn+` and `@-ERn`. The `mask` of a load is the bits of ERn that it keeps.
  Load8,
  Load16,
  Load32,
  Store8,
  Store16,
  Store32,
  Bit, // see the enum of that name
  // These go to `target` if the condition holds. The opposite condition has `target` and `next` exchanged.
  Go, // NOP, BRA, BRN and JMP @aa:24 always go to `next`
  IfLowerOrSame,
  IfCarry,
  IfZero,
  IfOverflow,
  IfMinus,
  IfLess,
  IfLessOrEqual,
  // `step` is how many bytes go on or off the stack.
  Jump,
  Call, // `mask` is the top byte of the return address
  Return,
  PushGroup, // from register `d` upward
  PopGroup,
  NoteStack, // follows an instruction that may lower SP, and bears its cost
  General, // left to the general path
  Translated, // the label of a translated region, which stands in front of `hidden`
  Empty, // not decoded yet
}

/**
 * The `mask` of a bit operation, whose bits 7 to 0 give the new C and bit for each old C and bit, in pairs. The byte is
 * register `d`, or in memory at register `d` plus `k`. The bit's number is register `s` ORed with `step`.
 */
export const enum Bit {
  Tests = 0x100,
  Writes = 0x200,
  InMemory = 0x400,
}

/** One integer counts both states (the upper half, rising to 0) and instructions (the lower half). */
export const enum Fuel {
  Shift = 16,
  MostStates = 0x3000,
}

/** As in `memory.ts`. Readable is bit 0, so `& ~address` also turns away an odd address. */
const enum Page {
  Bits = 7,
  Readable = 1,
  Writable = 2,
  Code = 4,
}

/**
 * Makes the inner loop, which runs pre-decoded instructions for about `budget` states. It stops before any that would
 * use the port, store to a page of code or raise a hazard, and leaves that one untouched for the general path. So each
 * takes the time that the table gives for one-state memory, and nothing outside can look on. Gives the next entry.
 */
export function createFastPath(core: Core): (first: Entry, budget: number) => Entry {
  const { registers, alu } = core;
  const { bytes: allBytes, view: allWords, pages: allPages, code } = core.memory;

  return (first, budget) => {
    // V8 folds these into the machine code only when they are read before the loop.
    const er = registers;
    const bytes = allBytes;
    const view = allWords;
    const pages = allPages;
    const space = core.addressMask | 0;
    // Flags stay as they fell out of the last operation: Z is set if `z` is 0, H is bit 27 of `h`, the rest are signs.
    let n = alu.ccr << 28;
    let z = ~alu.ccr & 4;
    let v = alu.ccr << 30;
    let c = alu.ccr << 31;
    let h = alu.ccr << 22;
    let fuel = -budget << Fuel.Shift;
    let e = first;

    run: for (let next; fuel < 0; fuel = (fuel + e.cost) | 0, e = next) {
      next = e.next;
      const { op } = e;
      if (op < Op.Move32) {
        const { d, k, mask } = e;
        const a = (er[d] << e.dShift) & mask;
        const s = er[e.s] << e.sShift;
        const b = (s & mask) | k;
        // A case that breaks has a result `r`, which goes to register `d` and gives N and Z.
        let r: number;
        let overflow = 0;
        // prettier-ignore
        switch (op) {
          case Op.Move: r = b; break;
          case Op.And: r = a & b; break;
          case Op.Or: r = a | b; break;
          case Op.Xor: r = a ^ b; break;
          case Op.SignExtend: r = (a << k) >> k; break;
          case Op.ShiftLeft: r = a << k; c = a << (k - 1); break;
          case Op.ShiftLeftSigned: r = a << k; c = a << (k - 1); overflow = (a ^ c) | (a ^ r); break;
          case Op.ShiftRight: r = (a >>> k) & mask; c = a << e.sShift; break;
          case Op.ShiftRightSigned: r = (a >> k) & mask; c = a << e.sShift; break;
          case Op.RotateLeft: r = ((a << k) | (a >>> e.sShift)) & mask; c = a << (k - 1); break;
          case Op.RotateRight: c = r = ((a >>> k) | (a << e.sShift)) & mask; break;
          case Op.RotateLeftWithCarry:
            r = ((a << k) | (((c & (1 << 31)) | (a >>> 1)) >>> e.sShift)) & mask;
            c = a << (k - 1);
            break;
          case Op.RotateRightWithCarry:
            r = ((a >>> k) | ((c >>> 31) << (32 - k)) | ((a << e.sShift) << 1)) & mask;
            c = a << e.sShift;
            break;
          case Op.Step: r = (a + k) | 0; overflow = (a ^ r) & (k ^ r); break;
          case Op.Negate: r = (0 - a) | 0; h = c = a | r; overflow = a & r; break;
          case Op.Add:
            r = (a + b) | 0;
            h = c = (a & b) | ((a | b) & ~r);
            overflow = c ^ (c << 1);
            break;
          case Op.Subtract:
            r = (a - b) | 0;
            h = c = (~a & b) | ((~a | b) & r);
            overflow = c ^ (c << 1);
            break;
          case Op.Compare:
            n = z = (a - b) | 0;
            h = c = (~a & b) | ((~a | b) & n);
            v = c ^ (c << 1);
            continue;
          case Op.WithCarry: {
            // Subtracting is adding to the complement, and complementing the sum.
            const augend = a ^ e.step;
            r = (augend + b + ((c >>> 31) << 24)) | 0;
            h = c = (augend & b) | ((augend | b) & ~r);
            v = c ^ (c << 1);
            z |= n = r ^ e.step;
            er[d] ^= (a ^ n) >>> e.dShift;
            continue;
          }
          case Op.Multiply:
            er[d] ^= (a ^ (Math.imul((a << k) >>> (32 - k), s >>> (32 - k)) << (32 - 2 * k))) >>> e.dShift;
            continue;
          case Op.MultiplySigned:
            r = Math.imul((a << k) >> (32 - k), s >> (32 - k)) << (32 - 2 * k);
            overflow = v;
            break;
          default: {
            const down = 32 - k;
            const signed = op === Op.DivideSigned;
            const divisor = signed ? s >> down : s >>> down;
            if (divisor === 0) break run;
            const dividend = signed ? a >> (down - k) : a >>> (down - k);
            const quotient = Math.trunc(dividend / divisor);
            if (quotient !== (signed ? (quotient << down) >> down : (quotient << down) >>> down)) break run;
            er[d] ^= (a ^ (((dividend - quotient * divisor) << down) | ((quotient << down) >>> k))) >>> e.dShift;
            n = signed ? a ^ s : s;
            z = 1;
            continue;
          }
        }
        er[d] ^= (a ^ r) >>> e.dShift;
        n = z = r;
        v = overflow;
        continue;
      }

      const sum = (er[e.s] + e.k) | 0;
      const address = sum & space;
      const page = address >> Page.Bits;
      // prettier-ignore
      switch (op) {
        case Op.Go: break;
        case Op.IfLowerOrSame: if (c < 0 || z === 0) next = e.target; break;
        case Op.IfCarry: if (c < 0) next = e.target; break;
        case Op.IfZero: if (z === 0) next = e.target; break;
        case Op.IfOverflow: if (v < 0) next = e.target; break;
        case Op.IfMinus: if (n < 0) next = e.target; break;
        case Op.IfLess: if ((n ^ v) < 0) next = e.target; break;
        case Op.IfLessOrEqual: if ((n ^ v) < 0 || z === 0) next = e.target; break;
        case Op.AddPointer: er[e.d] = sum; break;
        case Op.Move32: er[e.d] = n = z = sum; v = 0; break;
        case Op.Add32: {
          const a = er[e.d];
          er[e.d] = n = z = (a + sum) | 0;
          h = c = (a & sum) | ((a | sum) & ~n);
          v = c ^ (c << 1);
          break;
        }
        case Op.Compare32: {
          const a = er[e.d];
          n = z = (a - sum) | 0;
          h = c = (~a & sum) | ((~a | sum) & n);
          v = c ^ (c << 1);
          break;
        }
        case Op.Load8:
          if ((pages[page] & Page.Readable) === 0) break run;
          if (e.step !== 0) er[e.s] = (sum + 1) | 0;
          n = z = bytes[address] << 24;
          er[e.d] = (er[e.d] & e.mask) | (n >>> e.dShift);
          v = 0;
          break;
        case Op.Load16:
          if ((pages[page] & Page.Readable & ~address) === 0) break run;
          if (e.step !== 0) er[e.s] = (sum + 2) | 0;
          n = z = view.getUint16(address) << 16;
          er[e.d] = (er[e.d] & e.mask) | (n >>> e.dShift);
          v = 0;
          break;
        case Op.Load32:
          if (address + 2 > space) break run;
          if ((pages[page] & pages[(address + 2) >> Page.Bits] & Page.Readable & ~address) === 0) break run;
          if (e.step !== 0) er[e.s] = (sum + 4) | 0;
          er[e.d] = n = z = view.getInt32(address);
          v = 0;
          break;
        case Op.Store8:
          if ((pages[page] & Page.Writable) === 0) break run;
          if (e.step !== 0) er[e.s] = sum;
          bytes[address] = n = z = (er[e.d] << e.dShift) >> 24;
          v = 0;
          break;
        case Op.Store16:
          if (address & 1 || (pages[page] & Page.Writable) === 0) break run;
          if (e.step !== 0) er[e.s] = sum;
          view.setInt16(address, (n = z = (er[e.d] << e.dShift) >> 16));
          v = 0;
          break;
        case Op.Store32:
          if (address & 1 || address + 2 > space) break run;
          if ((pages[page] & pages[(address + 2) >> Page.Bits] & Page.Writable) === 0) break run;
          if (e.step !== 0) er[e.s] = sum;
          view.setInt32(address, (n = z = er[e.d]));
          v = 0;
          break;
        case Op.Bit: {
          const { mask } = e;
          const place = (er[e.d] + e.k) & space;
          const needs = mask & Bit.Writes ? Page.Writable : Page.Readable;
          if (mask & Bit.InMemory && (pages[place >> Page.Bits] & needs) === 0) break run;
          const byte = mask & Bit.InMemory ? bytes[place] : (er[e.d] << e.dShift) >>> 24;
          const number = (((er[e.s] << e.sShift) >> 24) | e.step) & 7;
          const bit = (byte >> number) & 1;
          const outcome = mask >> (((c >>> 31) << 2) | (bit << 1));
          const change = ((outcome ^ bit) & 1) << number;
          if ((mask & Bit.InMemory) === 0) er[e.d] ^= (change << 24) >>> e.dShift;
          else if (change !== 0) bytes[place] = byte ^ change;
          if (mask & Bit.Tests) z = bit;
          c = outcome << 30;
          break;
        }
        case Op.Jump:
          if ((pages[page] & Page.Readable & ~address) === 0) break run;
          next = e.target.address === address ? e.target : code.follow(e, address);
          break;
        case Op.Call: {
          const sp = (er[7] - e.step) & space;
          // The target is fetched before the push, which cannot overwrite it if it is in a page of code.
          if ((address | sp) & 1 || (pages[page] & Page.Code) === 0 || sp + 2 > space) break run;
          if ((pages[sp >> Page.Bits] & pages[(sp + e.step - 1) >> Page.Bits] & Page.Writable) === 0) break run;
          if (e.step === 4) view.setInt32(sp, e.mask | next.address);
          else view.setInt16(sp, next.address);
          er[7] = (er[7] - e.step) | 0;
          if (sp < core.lowestStack) core.lowestStack = sp;
          next = e.target.address === address ? e.target : code.follow(e, address);
          break;
        }
        case Op.Return: {
          if (address + 2 > space) break run;
          if ((pages[page] & pages[(address + e.step - 1) >> Page.Bits] & Page.Readable & ~address) === 0) break run;
          const target = e.step === 4 ? view.getInt32(address) & space : view.getUint16(address);
          if ((pages[target >> Page.Bits] & Page.Readable & ~target) === 0) break run;
          er[7] = (sum + e.step) | 0;
          next = code.find(target);
          break;
        }
        case Op.PushGroup: {
          const last = address + e.step - 4;
          if (address & 1 || last + 2 > space) break run;
          if ((pages[page] & pages[(last + 2) >> Page.Bits] & Page.Writable) === 0) break run;
          for (let to = last, number = e.d; to >= address; to -= 4) view.setInt32(to, er[number++]);
          er[7] = sum;
          break;
        }
        case Op.PopGroup: {
          const last = address + e.step - 4;
          if (last + 2 > space) break run;
          if ((pages[page] & pages[(last + 2) >> Page.Bits] & Page.Readable & ~address) === 0) break run;
          for (let from = last, number = e.d; from >= address; from -= 4) er[number++] = view.getInt32(from);
          er[7] = (sum + e.step) | 0;
          break;
        }
        case Op.NoteStack: if (address < core.lowestStack) core.lowestStack = address; break;
        default:
          break run;
      }
    }

    const flags = ((h >>> 22) & 0x20) | ((n >>> 31) << 3) | (z === 0 ? 4 : 0) | ((v >>> 31) << 1) | (c >>> 31);
    alu.ccr = (alu.ccr & 0xd0) | flags;
    core.pc = e.address;
    core.states += budget + (fuel >> Fuel.Shift);
    core.instructions += fuel & 0xffff;
    return e;
  };
}
