import { DECIMAL_ADJUST_KEEPS } from '../assumptions';
import type { Operation } from './form';
import { C, H, N, topMask, V, Z } from './registers';

/** Whether a Bcc with this condition code branches (manual table 2.8). Odd codes are the opposites of even ones. */
export function conditionHolds(condition: number, ccr: number): boolean {
  const less = ((ccr >> 3) ^ (ccr >> 1)) & 1;
  let fails: number;
  if (condition < 2) fails = 0;
  else if (condition < 4) fails = ccr & (C | Z);
  else if (condition < 6) fails = ccr & C;
  else if (condition < 8) fails = ccr & Z;
  else if (condition < 10) fails = ccr & V;
  else if (condition < 12) fails = ccr & N;
  else if (condition < 14) fails = less;
  else fails = less | (ccr & Z);
  return (fails === 0) === ((condition & 1) === 0);
}

/**
 * The results and flags of every data operation.
 *
 * Operands are top-aligned: a byte stands in bits 31 to 24 and a word in bits 31 to 16, with zeros below. So for all
 * three sizes N is the sign, C the carry out of bit 31 and H the carry out of bit 27, and one rule serves them all.
 */
export class Alu {
  ccr = 0;
  /** Set by a division whose result the manual does not guarantee, and cleared by whoever reports it. */
  fault: 'zero' | 'overflow' | undefined = undefined;

  /** The new value of the destination `a`, which is `bits` wide. `b` is the source, be it data, a count or a bit number. */
  operate(operation: Operation, bits: number, a: number, b: number): number {
    const unit = 1 << (32 - bits);
    switch (operation) {
      case 'mov':
        return this.logical(b);
      case 'and':
        return this.logical(a & b);
      case 'or':
        return this.logical(a | b);
      case 'xor':
        return this.logical(a ^ b);
      case 'not':
        return this.logical(a ^ topMask(bits));
      case 'extu':
        return this.logical((a << (bits / 2)) >>> (bits / 2));
      case 'exts':
        return this.logical((a << (bits / 2)) >> (bits / 2));
      case 'tas':
        return this.logical(a) | (1 << 31);
      case 'add':
        return this.add(a, b, 0, H | N | Z | V | C);
      case 'sub':
        return this.subtract(a, b, 0, H | N | Z | V | C);
      case 'cmp':
        this.subtract(a, b, 0, H | N | Z | V | C);
        return a;
      case 'neg':
        return this.subtract(0, a, 0, H | N | Z | V | C);
      case 'inc':
        return this.add(a, b, 0, N | Z | V);
      case 'dec':
        return this.subtract(a, b, 0, N | Z | V);
      // These two can clear Z but not set it, so they touch it only while it is 1.
      case 'addx':
        return this.add(a, b, (this.ccr & C) * unit, H | N | (this.ccr & Z) | V | C);
      case 'subx':
        return this.subtract(a, b, (this.ccr & C) * unit, H | N | (this.ccr & Z) | V | C);
      case 'adds':
        return (a + b) | 0;
      case 'subs':
        return (a - b) | 0;
      case 'daa':
      case 'das':
        return this.decimalAdjust(operation === 'daa', a >>> 24);
      case 'mulxu':
      case 'mulxs':
        return this.multiply(operation === 'mulxs', bits / 2, a, b);
      case 'divxu':
      case 'divxs':
        return this.divide(operation === 'divxs', bits / 2, a, b);
      default:
        if (isBitOperation(operation)) return this.bit(operation, a, 1 << (24 + ((b >> 24) & 7)));
        return this.shift(operation, bits, a, b >>> (32 - bits));
    }
  }

  /** Changes the flags in `which`: N and Z by `result`, the rest as in `others`. */
  private flags(which: number, result: number, others: number): number {
    const flags = others | (result < 0 ? N : 0) | (result === 0 ? Z : 0);
    this.ccr = (this.ccr & ~which) | (flags & which);
    return result;
  }

  private logical(result: number): number {
    return this.flags(N | Z | V, result, 0);
  }

  private add(a: number, b: number, carry: number, which: number): number {
    const result = (a + b + carry) | 0;
    return this.flags(which, result, carryFlags((a & b) | ((a | b) & ~result)));
  }

  private subtract(a: number, b: number, borrow: number, which: number): number {
    const result = (a - b - borrow) | 0;
    return this.flags(which, result, carryFlags((~a & b) | ((~a | b) & result)));
  }

  private decimalAdjust(up: boolean, byte: number): number {
    const low = (this.ccr & H) !== 0 || (up && (byte & 15) > 9);
    const high = (this.ccr & C) !== 0 || (up && byte > 0x99);
    const adjustment = (low ? 0x06 : 0) + (high ? 0x60 : 0);
    const result = (up ? byte + adjustment : byte - adjustment) << 24;
    return this.flags((H | N | Z | V | C) & ~DECIMAL_ADJUST_KEEPS, result, high ? C : 0);
  }

  /** `half` is the width of the source, and of the part of the destination that is multiplied. */
  private multiply(signed: boolean, half: number, a: number, b: number): number {
    const down = 32 - half;
    const product = signed ? Math.imul((a << half) >> down, b >> down) : Math.imul((a << half) >>> down, b >>> down);
    return this.flags(signed ? N | Z : 0, product << (32 - 2 * half), 0);
  }

  private divide(signed: boolean, half: number, a: number, b: number): number {
    const negative = signed ? (a ^ b) < 0 : b < 0;
    this.ccr = (this.ccr & ~(N | Z)) | (negative ? N : 0) | (b === 0 ? Z : 0);
    if (b === 0) {
      this.fault = 'zero';
      return a;
    }
    const bottom = 32 - 2 * half;
    const down = 32 - half;
    const dividend = signed ? a >> bottom : a >>> bottom;
    const divisor = signed ? b >> down : b >>> down;
    const quotient = Math.trunc(dividend / divisor);
    if (quotient !== (signed ? (quotient << down) >> down : (quotient << down) >>> down)) this.fault = 'overflow';
    return ((dividend % divisor) << down) | ((quotient << down) >>> half);
  }

  private shift(operation: Operation, bits: number, a: number, count: number): number {
    const left = operation === 'shll' || operation === 'shal' || operation === 'rotl' || operation === 'rotxl';
    let carry = this.ccr & C;
    let overflow = 0;
    for (; count > 0; count--) {
      const out = left ? a >>> 31 : (a >>> (32 - bits)) & 1;
      let entering = 0;
      if (operation === 'shar') entering = a >>> 31;
      else if (operation === 'rotl' || operation === 'rotr') entering = out;
      else if (operation === 'rotxl' || operation === 'rotxr') entering = carry;
      a = left ? (a << 1) | (entering << (32 - bits)) : ((a >>> 1) & topMask(bits)) | (entering << 31);
      if (operation === 'shal' && a >>> 31 !== out) overflow = V;
      carry = out;
    }
    return this.flags(N | Z | V | C, a, overflow | carry);
  }

  private bit(operation: Operation, a: number, mask: number): number {
    const bit = (a & mask) === 0 ? 0 : 1;
    const carry = this.ccr & C;
    switch (operation) {
      case 'bset':
        return a | mask;
      case 'bclr':
        return a & ~mask;
      case 'bnot':
        return a ^ mask;
      case 'bst':
        return carry ? a | mask : a & ~mask;
      case 'bist':
        return carry ? a & ~mask : a | mask;
      case 'btst':
        this.flags(Z, bit, 0);
        return a;
      case 'bld':
        return this.flags(C, a, bit);
      case 'bild':
        return this.flags(C, a, bit ^ 1);
      case 'band':
        return this.flags(C, a, carry & bit);
      case 'biand':
        return this.flags(C, a, carry & (bit ^ 1));
      case 'bor':
        return this.flags(C, a, carry | bit);
      case 'bior':
        return this.flags(C, a, carry | (bit ^ 1));
      case 'bxor':
        return this.flags(C, a, carry ^ bit);
      default:
        return this.flags(C, a, carry ^ bit ^ 1);
    }
  }
}

/** H, V and C from the carry or borrow out of each bit. V is set when those of the top two bits differ. */
function carryFlags(carries: number): number {
  return ((carries >>> 22) & H) | (((carries ^ (carries << 1)) >>> 30) & V) | (carries >>> 31);
}

export function isShift(operation: Operation): boolean {
  return operation.startsWith('sh') || operation.startsWith('rot');
}

export function isBitOperation(operation: Operation): boolean {
  return operation[0] === 'b' && operation !== 'bcc';
}
