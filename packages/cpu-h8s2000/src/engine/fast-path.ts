import type { Core } from './core';

// The constants of the inner loop are enums of this file, which every compiler turns into literals. V8 makes a jump
// table only from literal cases.

/** What an entry of the code cache does. Unless it says otherwise, `a` is register D and `b` is register S plus K. */
export const enum Op {
  Empty,
  /** Left to the general path. */
  General,
  Move,
  Add,
  Subtract,
  Compare,
  And,
  Or,
  Xor,
  Negate,
  AddWithCarry,
  SubtractWithCarry,
  /** INC and DEC. */
  Step,
  /** ADDS, SUBS and NOP. */
  StepPointer,
  // K is the count, and S the width less the count.
  SignExtend,
  ShiftLeft,
  ShiftLeftSigned,
  ShiftRight,
  ShiftRightSigned,
  RotateLeft,
  RotateRight,
  RotateLeftWithCarry,
  RotateRightWithCarry,
  // K is the width of the source.
  Multiply,
  MultiplySigned,
  Divide,
  DivideSigned,
  // Register S plus K is the address. In place of a shift, S has the signed step of `@ERn+` and `@-ERn`.
  Load8,
  Load16,
  Load32,
  Store8,
  Store16,
  Store32,
  /** D is the register or, with K, the address. S is the bit number's register, and Mask holds the rest: see `Bit`. */
  Bit,
  // K is where to go if the condition holds. The opposite condition has K and Next exchanged.
  IfLowerOrSame,
  IfCarry,
  IfZero,
  IfOverflow,
  IfMinus,
  IfLess,
  IfLessOrEqual,
  // Register S plus K is the target or, for a return, the stack. Mask is the size of a return address, and D its top.
  Jump,
  Call,
  Return,
  // From register D upward, with S the stack pointer. A push has minus its bytes in K, and a pop its bytes in Mask.
  PushGroup,
  PopGroup,
}

/** The integers of an entry. */
export const enum Entry {
  Address,
  Op,
  /** The states, shifted left by `Fuel.Shift`, plus one for the instruction. */
  Cost,
  Next,
  /** A register: its number times 32, plus the shift that aligns it to the top. */
  D,
  S,
  K,
  /** Ones in the bits that a top-aligned operand takes up. */
  Mask,
}

/** In the Mask of a bit operation. Bits 7 to 0 give the new C and bit for each old C and bit, in pairs. */
export const enum Bit {
  Tests = 0x100,
  Writes = 0x200,
  InMemory = 0x400,
  NumberShift = 12,
}

/** One integer counts both states (the upper half, rising to 0) and instructions (the lower half). */
export const enum Fuel {
  Shift = 16,
  MostStates = 0x7000,
}

/** As in `memory.ts` and `code-cache.ts`. */
const enum Layout {
  PageBits = 7,
  Readable = 1,
  Writable = 2,
  Code = 4,
  WindowMask = 0x3fffe,
}

/**
 * Makes the inner loop, which runs pre-decoded instructions from `core.pc` for about `budget` states. It calls nothing
 * and stops before any instruction that would use the port, store to code or raise a hazard, leaving that untouched
 * for the general path. Each instruction therefore takes the time that the table gives for one-state memory.
 */
export function createFastPath(core: Core): (budget: number) => void {
  const { registers: er, alu } = core;
  const { bytes, view, pages } = core.memory;
  const code = core.memory.code.entries;

  return (budget) => {
    const space = core.addressMask | 0;
    // Flags stay as they fell out of the last operation: Z is set if `z` is 0, H is bit 27 of `h`, the rest are signs.
    let n = alu.ccr << 28;
    let z = ~alu.ccr & 4;
    let v = alu.ccr << 30;
    let c = alu.ccr << 31;
    let h = alu.ccr << 22;
    let pc = core.pc | 0;
    let fuel = -budget << Fuel.Shift;

    run: while (fuel < 0) {
      const at = (pc & Layout.WindowMask) << 2;
      if (code[at + Entry.Address] !== pc) break;
      const d = code[at + Entry.D];
      const s = code[at + Entry.S];
      const k = code[at + Entry.K];
      const mask = code[at + Entry.Mask];
      let next = code[at + Entry.Next];
      const whole = er[(d >> 5) & 15];
      const base = er[(s >> 5) & 15];
      // The compiler moves these into the cases that use them. A shift ignores all but five bits of its count.
      const a = (whole << d) & mask;
      const b = ((base << s) & mask) | k;
      const address = (base + k) & space;
      const page = address >> Layout.PageBits;

      done: {
        // A case that breaks has a result `r`, which goes to register D and gives N and Z.
        let r: number;
        switch (code[at + Entry.Op]) {
          case Op.Move:
            r = b;
            v = 0;
            break;
          case Op.Add:
            r = (a + b) | 0;
            h = c = (a & b) | ((a | b) & ~r);
            v = c ^ (c << 1);
            break;
          case Op.Subtract:
            r = (a - b) | 0;
            h = c = (~a & b) | ((~a | b) & r);
            v = c ^ (c << 1);
            break;
          case Op.Compare:
            n = z = (a - b) | 0;
            h = c = (~a & b) | ((~a | b) & n);
            v = c ^ (c << 1);
            break done;
          case Op.And:
            r = a & b;
            v = 0;
            break;
          case Op.Or:
            r = a | b;
            v = 0;
            break;
          case Op.Xor:
            r = a ^ b;
            v = 0;
            break;
          case Op.Negate:
            r = (0 - a) | 0;
            h = c = a | r;
            v = a & r;
            break;
          case Op.AddWithCarry:
          case Op.SubtractWithCarry: {
            // Subtracting is adding to the complement, and complementing the sum.
            const flip = code[at + Entry.Op] === Op.AddWithCarry ? 0 : mask;
            const sum = ((a ^ flip) + b + ((c >>> 31) << 24)) | 0;
            h = c = ((a ^ flip) & b) | (((a ^ flip) | b) & ~sum);
            v = c ^ (c << 1);
            n = sum ^ flip;
            z |= n;
            er[(d >> 5) & 15] = whole ^ ((a ^ n) >>> d);
            break done;
          }
          case Op.Step:
            r = (a + k) | 0;
            v = (a ^ r) & (k ^ r);
            break;
          case Op.StepPointer:
            er[(d >> 5) & 15] = (whole + k) | 0;
            break done;
          case Op.SignExtend:
            r = (a << k) >> k;
            v = 0;
            break;
          case Op.ShiftLeft:
            r = a << k;
            c = a << (k - 1);
            v = 0;
            break;
          case Op.ShiftLeftSigned:
            r = a << k;
            c = a << (k - 1);
            v = (a ^ c) | (a ^ r);
            break;
          case Op.ShiftRight:
            r = (a >>> k) & mask;
            c = a << s;
            v = 0;
            break;
          case Op.ShiftRightSigned:
            r = (a >> k) & mask;
            c = a << s;
            v = 0;
            break;
          case Op.RotateLeft:
            r = ((a << k) | (a >>> s)) & mask;
            c = a << (k - 1);
            v = 0;
            break;
          case Op.RotateRight:
            c = r = ((a >>> k) | (a << s)) & mask;
            v = 0;
            break;
          case Op.RotateLeftWithCarry:
            r = ((a << k) | (((c & (1 << 31)) | (a >>> 1)) >>> s)) & mask;
            c = a << (k - 1);
            v = 0;
            break;
          case Op.RotateRightWithCarry:
            r = ((a >>> k) | ((c >>> 31) << (32 - k)) | ((a << s) << 1)) & mask;
            c = a << s;
            v = 0;
            break;
          case Op.Multiply:
            r = Math.imul((a << k) >>> (32 - k), (base << s) >>> (32 - k)) << (32 - 2 * k);
            er[(d >> 5) & 15] = whole ^ ((a ^ r) >>> d);
            break done;
          case Op.MultiplySigned:
            r = Math.imul((a << k) >> (32 - k), (base << s) >> (32 - k)) << (32 - 2 * k);
            break;
          case Op.Divide:
          case Op.DivideSigned: {
            const down = 32 - k;
            const signed = code[at + Entry.Op] === Op.DivideSigned;
            const divisor = signed ? (base << s) >> down : (base << s) >>> down;
            if (divisor === 0) break run;
            const dividend = signed ? a >> (down - k) : a >>> (down - k);
            const quotient = Math.trunc(dividend / divisor);
            if (quotient !== (signed ? (quotient << down) >> down : (quotient << down) >>> down)) break run;
            r = ((dividend - quotient * divisor) << down) | ((quotient << down) >>> k);
            er[(d >> 5) & 15] = whole ^ ((a ^ r) >>> d);
            n = (base << s) ^ (signed ? a : 0);
            z = 1;
            break done;
          }
          case Op.Load8:
            if ((pages[page] & Layout.Readable) === 0) break run;
            if (s & 31) er[(s >> 5) & 15] = (base + 1) | 0;
            r = bytes[address] << 24;
            v = 0;
            break;
          case Op.Load16:
            if ((pages[page] & Layout.Readable & ~address) === 0) break run;
            if (s & 31) er[(s >> 5) & 15] = (base + 2) | 0;
            r = view.getUint16(address) << 16;
            v = 0;
            break;
          case Op.Load32:
            if (address + 2 > space) break run;
            if ((pages[page] & pages[(address + 2) >> Layout.PageBits] & Layout.Readable & ~address) === 0) break run;
            if (s & 31) er[(s >> 5) & 15] = (base + 4) | 0;
            er[(d >> 5) & 15] = n = z = view.getInt32(address);
            v = 0;
            break done;
          case Op.Store8:
            if ((pages[page] & Layout.Writable) === 0) break run;
            if (s & 31) er[(s >> 5) & 15] = (base - 1) | 0;
            bytes[address] = (n = z = a) >> 24;
            v = 0;
            break done;
          case Op.Store16:
            if (address & 1 || (pages[page] & Layout.Writable) === 0) break run;
            if (s & 31) er[(s >> 5) & 15] = (base - 2) | 0;
            view.setInt16(address, (n = z = a) >> 16);
            v = 0;
            break done;
          case Op.Store32:
            if (address & 1 || address + 2 > space) break run;
            if ((pages[page] & pages[(address + 2) >> Layout.PageBits] & Layout.Writable) === 0) break run;
            if (s & 31) er[(s >> 5) & 15] = (base - 4) | 0;
            view.setInt32(address, (n = z = whole));
            v = 0;
            break done;
          case Op.Bit: {
            const place = (whole + k) & space;
            const needs = mask & Bit.Writes ? Layout.Writable : Layout.Readable;
            if (mask & Bit.InMemory && (pages[place >> Layout.PageBits] & needs) === 0) break run;
            const byte = mask & Bit.InMemory ? bytes[place] : (whole << d) >>> 24;
            const number = (((base << s) >> 24) | (mask >> Bit.NumberShift)) & 7;
            const bit = (byte >> number) & 1;
            const outcome = mask >> (((c >>> 31) << 2) | (bit << 1));
            const change = ((outcome ^ bit) & 1) << number;
            if ((mask & Bit.InMemory) === 0) er[(d >> 5) & 15] = whole ^ ((change << 24) >>> d);
            else if (change !== 0) bytes[place] = byte ^ change;
            if (mask & Bit.Tests) z = bit;
            c = outcome << 30;
            break done;
          }
          case Op.IfLowerOrSame:
            if (c < 0 || z === 0) next = k;
            break done;
          case Op.IfCarry:
            if (c < 0) next = k;
            break done;
          case Op.IfZero:
            if (z === 0) next = k;
            break done;
          case Op.IfOverflow:
            if (v < 0) next = k;
            break done;
          case Op.IfMinus:
            if (n < 0) next = k;
            break done;
          case Op.IfLess:
            if ((n ^ v) < 0) next = k;
            break done;
          case Op.IfLessOrEqual:
            if ((n ^ v) < 0 || z === 0) next = k;
            break done;
          case Op.Jump:
            if ((pages[page] & Layout.Readable & ~address) === 0) break run;
            next = address;
            break done;
          case Op.Call: {
            const sp = (er[7] - mask) & space;
            // A target in a page of code cannot be overwritten by the push.
            if ((address | sp) & 1 || (pages[page] & Layout.Code) === 0 || sp + 2 > space) break run;
            if ((pages[sp >> Layout.PageBits] & pages[(sp + mask - 1) >> Layout.PageBits] & Layout.Writable) === 0)
              break run;
            if (mask === 4) view.setInt32(sp, d | next);
            else view.setInt16(sp, next);
            er[7] = (er[7] - mask) | 0;
            next = address;
            break done;
          }
          case Op.Return:
            if (address + 2 > space) break run;
            if ((pages[page] & pages[(address + mask - 1) >> Layout.PageBits] & Layout.Readable & ~address) === 0)
              break run;
            next = mask === 4 ? view.getInt32(address) & space : view.getUint16(address);
            if ((pages[next >> Layout.PageBits] & Layout.Readable & ~next) === 0) break run;
            er[7] = (base + mask) | 0;
            break done;
          case Op.PushGroup:
            if (address & 1 || address - k > space) break run;
            if ((pages[page] & pages[(address - k - 1) >> Layout.PageBits] & Layout.Writable) === 0) break run;
            for (let to = address - k - 4, from = d >> 5; to >= address; to -= 4) view.setInt32(to, er[from++ & 15]);
            er[7] = (base + k) | 0;
            break done;
          case Op.PopGroup:
            if (address + mask > space) break run;
            if ((pages[page] & pages[(address + mask - 1) >> Layout.PageBits] & Layout.Readable & ~address) === 0)
              break run;
            for (let from = address + mask - 4, to = d >> 5; from >= address; from -= 4)
              er[to++ & 15] = view.getInt32(from);
            er[7] = (base + mask) | 0;
            break done;
          default:
            break run;
        }
        n = z = r;
        er[(d >> 5) & 15] = whole ^ ((a ^ r) >>> d);
      }
      pc = next;
      fuel = (fuel + code[at + Entry.Cost]) | 0;
    }

    alu.ccr =
      (alu.ccr & 0xd0) | ((h >>> 22) & 0x20) | ((n >>> 31) << 3) | (z === 0 ? 4 : 0) | ((v >>> 31) << 1) | (c >>> 31);
    core.pc = pc;
    core.states += budget + (fuel >> Fuel.Shift);
    core.instructions += fuel & 0xffff;
  };
}
