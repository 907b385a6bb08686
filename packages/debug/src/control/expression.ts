import { InputError, parseInteger } from '@h8s/bus';
import { type Names, peekNumber, type Reader } from './names';

const LONGEST = 1000;
const DEEPEST = 64;

type Binary = (a: number, b: number) => number;

/** C's operators, loosest first. Division by zero gives 0, so that a condition never fails in mid-run. */
const LEVELS: readonly Readonly<Record<string, Binary>>[] = [
  { '||': (a, b) => Number(a !== 0 || b !== 0) },
  { '&&': (a, b) => Number(a !== 0 && b !== 0) },
  { '|': (a, b) => (a | b) >>> 0 },
  { '^': (a, b) => (a ^ b) >>> 0 },
  { '&': (a, b) => (a & b) >>> 0 },
  { '==': (a, b) => Number(a === b), '!=': (a, b) => Number(a !== b) },
  {
    '<': (a, b) => Number(a < b),
    '<=': (a, b) => Number(a <= b),
    '>': (a, b) => Number(a > b),
    '>=': (a, b) => Number(a >= b),
  },
  { '<<': (a, b) => (b > 31 ? 0 : (a << b) >>> 0), '>>': (a, b) => (b < 0 ? 0 : Math.floor(a / 2 ** b)) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  {
    '*': (a, b) => a * b + 0,
    '/': (a, b) => (b === 0 ? 0 : Math.trunc(a / b) + 0),
    '%': (a, b) => (b === 0 ? 0 : (a % b) + 0),
  },
];

const UNARY: Readonly<Record<string, (a: number) => number>> = {
  '-': (a) => 0 - a,
  '!': (a) => Number(a === 0),
  '~': (a) => ~a >>> 0,
};

const TOKEN = /[hb]'\w+|[\w$]+|&&|\|\||[=!<>]=|<<|>>|\S/gi;

class Parser {
  private readonly tokens: RegExpExecArray[];
  private index = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly names: Names,
  ) {
    this.tokens = [...text.matchAll(TOKEN)];
  }

  whole(): Reader {
    const reader = this.binary(0);
    if (this.token !== '') this.refuse('an operator');
    return reader;
  }

  private get token(): string {
    return this.tokens[this.index]?.[0] ?? '';
  }

  private take(token: string): boolean {
    if (this.token !== token) return false;
    this.index++;
    return true;
  }

  private binary(level: number): Reader {
    if (level === LEVELS.length) return this.unary();
    let result = this.binary(level + 1);
    while (Object.hasOwn(LEVELS[level], this.token)) {
      const [left, operate] = [result, LEVELS[level][this.tokens[this.index++][0]]];
      const right = this.binary(level + 1);
      result = () => operate(left(), right());
    }
    return result;
  }

  private unary(): Reader {
    if (++this.depth > DEEPEST) throw new InputError(`an expression may nest ${DEEPEST} deep`);
    const { token } = this;
    let result: Reader;
    if (Object.hasOwn(UNARY, token) && this.take(token)) {
      const [operate, operand] = [UNARY[token], this.unary()];
      result = () => operate(operand());
    } else result = this.take('(') ? this.enclosed(')') : this.primary();
    this.depth--;
    return result;
  }

  private primary(): Reader {
    const { names, token } = this;
    if (/^(\d|[hb]')/i.test(token) && this.take(token)) return constant(parseInteger(token));
    if (this.take('&')) return constant(names.addressOf(this.name()));
    const name = this.name();
    const type = /^([us])(8|16|32)$/.exec(name);
    if (!type || !/^[[(]$/.test(this.token)) return names.reader(name, this.take('.') ? this.name() : undefined);
    const bits = Number(type[2]);
    const isCast = this.take('(') || !this.take('[');
    const inner = this.enclosed(isCast ? ')' : ']');
    const read = isCast ? inner : () => peekNumber(names.mcu, inner(), bits / 8);
    const spare = 32 - bits;
    return type[1] === 's' ? () => (read() << spare) >> spare : () => (read() << spare) >>> spare;
  }

  private enclosed(end: string): Reader {
    const inner = this.binary(0);
    if (!this.take(end)) this.refuse(`"${end}"`);
    return inner;
  }

  private name(): string {
    if (!/^[a-z_$][\w$]*$/i.test(this.token)) this.refuse('a name or a number');
    return this.tokens[this.index++][0];
  }

  private refuse(wanted: string): never {
    const token = this.tokens.at(this.index);
    const place = token ? `column ${token.index + 1}` : 'the end';
    throw new InputError(`${wanted} is expected at ${place} of ${JSON.stringify(this.text.slice(0, 80))}`);
  }
}

function constant(value: number): Reader {
  return () => value;
}

/** Turns an expression into a function with no side effect. Names are looked up now, and values when it is called. */
export function compile(text: string, names: Names): Reader {
  if (text.length > LONGEST) throw new InputError(`an expression may have ${LONGEST} characters`);
  return new Parser(text, names).whole();
}
