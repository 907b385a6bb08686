import { InputError } from '@h8s/bus';
import { REGISTERS } from './registers';

/** The speed and the layout of frames on an asynchronous line. */
export interface SerialFormat {
  /** Bits a second, not always a whole number. */
  readonly bitRate: number;
  readonly dataBits: 7 | 8;
  /** What follows the data bits: nothing, a parity bit, or the multiprocessor bit. */
  readonly parity: 'none' | 'even' | 'odd' | 'multiprocessor';
  readonly stopBits: 1 | 2;
  /** As SCMR.SDIR. Frames of 7 data bits ignore it. */
  readonly msbFirst: boolean;
  /** As SCMR.SINV: the data bits are inverted, and no others. */
  readonly inverted: boolean;
}

/** A frame's layout as one number, SCMR above SMR, so that a frame can latch it with no allocation. */
export type Shape = number;

const { SMR, SCMR } = REGISTERS;
const CHR = SMR.fields.CHR.mask;
const PE = SMR.fields.PE.mask;
const ODD = SMR.fields.OE.mask;
const STOP = SMR.fields.STOP.mask;
const MP = SMR.fields.MP.mask;
const SDIR = SCMR.fields.SDIR.mask << 8;
const SINV = SCMR.fields.SINV.mask << 8;

const PARITIES = { none: 0, even: PE, odd: PE | ODD, multiprocessor: MP };

/** Edges fall on whole nanoseconds, which is within 1 % of a bit up to here. */
const MAX_BIT_RATE = 10_000_000;

export function completeFormat(given: Partial<SerialFormat> = {}): SerialFormat {
  const { bitRate = 9600, dataBits = 8, parity = 'none', stopBits = 1, msbFirst = false, inverted = false } = given;
  const refuse = (rule: string, value: unknown): never => {
    throw new InputError(`a serial format ${rule}, not ${String(value)}`);
  };
  if (!(bitRate >= 1 && bitRate <= MAX_BIT_RATE)) refuse(`has a bit rate from 1 to ${MAX_BIT_RATE}`, bitRate);
  if (dataBits !== 7 && dataBits !== 8) refuse('has 7 or 8 data bits', dataBits);
  if (!Object.hasOwn(PARITIES, parity)) refuse('has the parity none, even, odd or multiprocessor', parity);
  if (stopBits !== 1 && stopBits !== 2) refuse('has 1 or 2 stop bits', stopBits);
  return { bitRate, dataBits, parity, stopBits, msbFirst, inverted };
}

export function shapeOfRegisters(smr: number, scmr: number): Shape {
  // A clocked synchronous character is 8 bits and nothing else.
  return (scmr << 8) | (smr & SMR.fields.CA.mask ? 0 : smr);
}

export function shapeOf({ dataBits, parity, stopBits, msbFirst, inverted }: SerialFormat): Shape {
  const order = (msbFirst ? SDIR : 0) | (inverted ? SINV : 0);
  return order | (dataBits === 7 ? CHR : 0) | PARITIES[parity] | (stopBits === 2 ? STOP : 0);
}

export function formatOf(shape: Shape, bitRate: number): SerialFormat {
  return {
    bitRate,
    dataBits: dataBits(shape),
    parity: shape & MP ? 'multiprocessor' : shape & PE ? (shape & ODD ? 'odd' : 'even') : 'none',
    stopBits: shape & STOP ? 2 : 1,
    msbFirst: (shape & SDIR) !== 0,
    inverted: (shape & SINV) !== 0,
  };
}

const dataBits = (shape: Shape): 7 | 8 => (shape & CHR ? 7 : 8);
const dataMask = (shape: Shape): number => (shape & CHR ? 0x7f : 0xff);

export const hasMultiprocessorBit = (shape: Shape): boolean => (shape & MP) !== 0;
export const hasParity = (shape: Shape): boolean => (shape & (PE | MP)) === PE;

/** The position of the first stop bit; the start bit is at 0. */
export const stopIndex = (shape: Shape): number => 1 + dataBits(shape) + (shape & (PE | MP) ? 1 : 0);
export const frameLength = (shape: Shape): number => stopIndex(shape) + (shape & STOP ? 2 : 1);

/** Turns a byte into its data bits in the order of the line, first bit lowest, and back again. */
export function lineOrder(shape: Shape, byte: number): number {
  let data = (shape & SINV ? ~byte : byte) & dataMask(shape);
  if ((shape & (SDIR | CHR)) !== SDIR) return data;
  data = ((data & 0x0f) << 4) | (data >> 4);
  data = ((data & 0x33) << 2) | ((data >> 2) & 0x33);
  return ((data & 0x55) << 1) | ((data >> 1) & 0x55);
}

/** Parity is over the data bits as they are on the line. */
function parityBit(shape: Shape, data: number): number {
  return ((0x6996 >> ((data ^ (data >> 4)) & 15)) & 1) ^ (shape & ODD ? 1 : 0);
}

/** The levels of a frame, start bit lowest, with 1s from the stop bit up. */
export function encode(shape: Shape, byte: number, multiprocessorBit: number): number {
  const data = lineOrder(shape, byte);
  const extra = shape & MP ? multiprocessorBit : shape & PE ? parityBit(shape, data) : 0;
  return (data << 1) | (extra << (1 + dataBits(shape))) | (-1 << stopIndex(shape));
}

export const byteOf = (shape: Shape, levels: number): number => lineOrder(shape, levels >> 1);

/** The parity bit or the multiprocessor bit. */
export const extraBitOf = (shape: Shape, levels: number): number => (levels >> (1 + dataBits(shape))) & 1;

export const hasFramingError = (shape: Shape, levels: number): boolean => ((levels >> stopIndex(shape)) & 1) === 0;

export function hasParityError(shape: Shape, levels: number): boolean {
  return hasParity(shape) && extraBitOf(shape, levels) !== parityBit(shape, (levels >> 1) & dataMask(shape));
}

/** The first bit after `index` whose level differs from it, or `limit` if that comes sooner. */
export function nextChange(levels: number, index: number, limit: number): number {
  let next = index + 1;
  while (next < limit && (((levels >> next) ^ (levels >> index)) & 1) === 0) next++;
  return next;
}
