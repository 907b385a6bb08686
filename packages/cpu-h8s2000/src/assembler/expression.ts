import { Mistake, quote } from './errors';
import { unescape } from './source';

export interface Value {
  readonly number: number;
  /** Whether it rests on no label and no later definition. GNU as picks short forms only for such values. */
  readonly constant: boolean;
}

/** Gives the value of a symbol, of `.`, or of a local label such as `1b`. */
export type Lookup = (name: string) => Value;

const DEEPEST = 100;
const PLAIN_NUMBER = /^(?:0|[1-9]\d{0,9}|0x[\da-f]{1,8})$/i;
const TOKEN = /\s*(?:h'[\da-f]+|'(?:[^\\]|\\.)'?|[\w.$]+|<<|>>|<=|>=|<>|==|!=|&&|\|\||\S)/giy;

type Binary = (a: bigint, b: bigint) => bigint;

/** A true comparison is -1, as in GNU as. */
const truth = (holds: boolean): bigint => (holds ? -1n : 0n);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new Mistake('Division by zero.');
  return value;
}

/** Binary operators from the loosest to the tightest. The order is that of GNU as, which is not C's. */
const LEVELS: Record<string, Binary>[] = [
  { '||': (a, b) => BigInt(a !== 0n || b !== 0n) },
  { '&&': (a, b) => BigInt(a !== 0n && b !== 0n) },
  {
    '==': (a, b) => truth(a === b),
    '!=': (a, b) => truth(a !== b),
    '<>': (a, b) => truth(a !== b),
    '<': (a, b) => truth(a < b),
    '>': (a, b) => truth(a > b),
    '<=': (a, b) => truth(a <= b),
    '>=': (a, b) => truth(a >= b),
  },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '|': (a, b) => a | b, '&': (a, b) => a & b, '^': (a, b) => a ^ b },
  {
    '*': (a, b) => a * b,
    '/': (a, b) => a / divisor(b),
    '%': (a, b) => a % divisor(b),
    '<<': (a, b) => (b < 0n || b > 63n ? 0n : a << b),
    '>>': (a, b) => (b < 0n || b > 63n ? 0n : BigInt.asUintN(64, a) >> b),
  },
];

/** Works out an expression in 64 bits. */
export function evaluate(text: string, lookup: Lookup): Value {
  // Tables are mostly plain numbers, and each pass reads them again.
  if (PLAIN_NUMBER.test(text)) return { number: Number(text), constant: true };
  const tokens = (text.trim().match(TOKEN) ?? []).map((token) => token.trimStart());
  let position = 0;
  let constant = true;

  function binary(level: number, depth: number): bigint {
    if (level === LEVELS.length) return primary(depth);
    let value = binary(level + 1, depth);
    while (Object.hasOwn(LEVELS[level], tokens[position] ?? '')) {
      value = BigInt.asIntN(64, LEVELS[level][tokens[position++]](value, binary(level + 1, depth)));
    }
    return value;
  }

  function primary(depth: number): bigint {
    if (depth > DEEPEST) throw new Mistake(`An expression may nest ${DEEPEST} deep at most.`);
    if (position === tokens.length) throw new Mistake(`A value is missing${text ? ` in ${quote(text)}` : ''}.`);
    const token = tokens[position++];
    if (token === '+') return primary(depth + 1);
    if (token === '-') return -primary(depth + 1);
    if (token === '~') return ~primary(depth + 1);
    if (token === '!') return BigInt(primary(depth + 1) === 0n);
    if (token === '(') {
      const value = binary(0, depth + 1);
      if (tokens[position++] !== ')') throw new Mistake(`A closing bracket is missing in ${quote(text)}.`);
      return value;
    }
    if (token[0] === "'" && token.length > 1) return BigInt(unescape(token.slice(1))[0]);
    if (/^(h'|\d)/i.test(token) && !/^\d+[bf]$/.test(token)) return parseNumber(token);
    if (!/^[\w.$]/.test(token)) throw new Mistake(`Unexpected ${quote(token)} in ${quote(text)}.`);
    const symbol = lookup(token);
    constant &&= symbol.constant;
    return BigInt(symbol.number);
  }

  const value = binary(0, 0);
  if (position < tokens.length) throw new Mistake(`Unexpected ${quote(tokens[position])} in ${quote(text)}.`);
  return { number: Number(value), constant };
}

function parseNumber(token: string): bigint {
  const text = token.replace(/^h'/i, '0x').replace(/^0(?=\d)/, '0o');
  if (!/^(0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)$/i.test(text)) throw new Mistake(`${quote(token)} is not a number.`);
  if (text.length > 66 || BigInt(text) >> 64n !== 0n) throw new Mistake(`${quote(token)} does not fit in 64 bits.`);
  return BigInt.asIntN(64, BigInt(text));
}

/** Whether a number fits in `bits` bits, taken as signed or as unsigned. */
export function fits(number: number, bits: number): boolean {
  return number >= -(2 ** (bits - 1)) && number < 2 ** bits;
}
