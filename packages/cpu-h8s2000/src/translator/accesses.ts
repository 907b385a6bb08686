// The instructions that touch memory. Each is refused, before it changes anything, unless all its pages are direct.

import { type Entry, ZERO } from '../engine/code-cache';
import { Bit, Op } from '../engine/fast-path';
import { CODE, PAGE_BITS, PAGES_AT, READABLE, WRITABLE } from '../engine/memory';
import { SP, topMask } from '../isa/registers';
import { add, and, below, type Code, isZero, load, mul, or, rotl, shl, shr, store, when, xor } from './code';
import { Flag, LOWEST_STACK_AT } from './layout';
import { logical } from './operations';
import type { Path } from './path';

/** The address of `bytes` bytes, in a scratch local, once it is known to be fit for them and their pages to `allow` it. */
function reach(path: Path, sum: Code, bytes: number, allow: number, scratch: 0 | 1 = 0): Code {
  const { addressMask } = path;
  const address = path.scratch(scratch, and(sum, addressMask));
  const page = (offset: number): Code => load(1, PAGES_AT, shr(add(address, offset), PAGE_BITS));
  let flags = bytes > 2 ? and(page(0), page(bytes - 2)) : page(0);
  // This moves bit 0 of the address on to the flag, which an odd address then clears.
  if (bytes > 1) flags = and(flags, xor(mul(address, allow), -1));
  // Past the end of 16 MB there is a page that allows nothing, but past 64 KB the address must wrap.
  if (bytes > 2 && addressMask === 0xffff) path.refuseIf(below(addressMask, add(address, bytes - 2)));
  path.refuseIf(isZero(and(flags, allow)));
  return address;
}

const swap = (value: Code): Code => or(and(rotl(value, 8), 0x00ff00ff), and(rotl(value, 24), ~0x00ff00ff));

/** Big-endian and top-aligned, as is the value that `write` takes. */
function read(path: Path, address: Code, bytes: number): Code {
  if (bytes === 1) return shl(load(1, 0, address), 24);
  const raw = path.scratch(2, load(bytes, 0, address));
  return bytes === 4 ? swap(raw) : or(shl(raw, 24), shl(shr(raw, 8), 16));
}

function write(path: Path, address: Code, bytes: number, value: Code): void {
  const raw = bytes === 4 ? swap(value) : bytes === 2 ? or(shr(value, 24), shr(value, 8)) : shr(value, 24);
  path.code.push(store(bytes, 0, raw, address));
}

export function move(path: Path, { op, s, d, dShift, k, step }: Entry): void {
  const loads = op < Op.Store8;
  const bytes = 1 << (op - (loads ? Op.Load8 : Op.Store8));
  const mask = topMask(8 * bytes);
  const address = reach(path, add(path.register(s), k), bytes, loads ? READABLE : WRITABLE);
  if (step !== 0) path.setRegister(s, add(path.register(s), loads ? step : -step));
  if (loads) path.setPart(d, dShift, mask, logical(path, read(path, address, bytes)));
  else write(path, address, bytes, logical(path, path.part(d, dShift, mask)));
}

export function moveGroup(path: Path, { op, d, k, step }: Entry): void {
  const pops = op === Op.PopGroup;
  const address = reach(path, add(path.register(SP), k), step, pops ? READABLE : WRITABLE);
  for (let offset = step - 4, number = d; offset >= 0; offset -= 4, number++) {
    if (pops) path.setRegister(number, read(path, add(address, offset), 4));
    else write(path, add(address, offset), 4, path.register(number));
  }
  path.setRegister(SP, add(path.register(SP), pops ? step : -step));
}

export function bitOperation(path: Path, { s, sShift, d, dShift, k, step, mask }: Entry): void {
  const allow = mask & Bit.Writes ? WRITABLE : READABLE;
  const address = mask & Bit.InMemory ? reach(path, add(path.register(d), k), 1, allow) : undefined;
  const byte = path.scratch(1, address === undefined ? shr(shl(path.register(d), dShift), 24) : load(1, 0, address));
  const number = path.scratch(2, s === ZERO ? step : and(shr(shl(path.register(s), sShift), 24), 7));
  const bit = path.keep(and(shr(byte, number), 1));
  // From the truth tables in `mask`: whether the bit changes, and the new C.
  const changes = (mask & 0x55) ^ 0x44;
  const carries = (mask >> 1) & 0x55;
  if (changes !== 0) {
    const change = shl(formula(changes, bit, path.flag(Flag.C)), number);
    if (address === undefined) path.setRegister(d, xor(path.register(d), shl(change, 24 - dShift)));
    else path.code.push(store(1, 0, xor(byte, change), address));
  }
  if (carries !== 0x50) path.setFlag(Flag.C, path.keep(formula(carries, bit, path.flag(Flag.C))));
  if (mask & Bit.Tests) path.setFlag(Flag.Z, bit);
}

/** The function of two bits whose values, for 00 to 11 with `carry` first, are bits 0, 2, 4 and 6 of `table`. */
function formula(table: number, bit: Code, carry: Code): Code {
  const [neither, byBit, byCarry, both] = [0, 2, 4, 6].map((place) => (table >> place) & 1);
  let result: Code = neither;
  if (neither ^ byBit) result = xor(bit, result);
  if (neither ^ byCarry) result = xor(carry, result);
  return neither ^ byBit ^ byCarry ^ both ? xor(and(bit, carry), result) : result;
}

/** A jump, call or return. Gives the address that it goes to. */
export function transfer(path: Path, { op, s, k, step, mask, next, target }: Entry, notesStack: boolean): Code {
  if (op === Op.Return) {
    const pointer = read(path, reach(path, path.register(SP), step, READABLE), step);
    const address = reach(path, shr(pointer, 32 - 8 * step), 2, READABLE, 1);
    path.setRegister(SP, add(path.register(SP), step));
    return address;
  }
  // The target is fetched before the push, which cannot overwrite it if it is in a page of code.
  const address =
    s === ZERO ? target.address : reach(path, add(path.register(s), k), 2, op === Op.Call ? CODE : READABLE, 1);
  if (op === Op.Call) {
    write(
      path,
      reach(path, add(path.register(SP), -step), step, WRITABLE),
      step,
      (mask | next.address) << (32 - 8 * step),
    );
    path.setRegister(SP, add(path.register(SP), -step));
    if (notesStack) noteStack(path);
  }
  return address;
}

export function noteStack(path: Path): void {
  const sp = and(path.register(SP), path.addressMask);
  path.code.push(when(below(sp, load(4, LOWEST_STACK_AT)), store(4, LOWEST_STACK_AT, sp)));
}
