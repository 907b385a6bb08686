// What each data instruction does, in plain unsigned arithmetic and straight from the manual's rules. It shares nothing
// with the CPU, which works on top-aligned 32-bit integers.

export interface Outcome {
  result: number;
  ccr: number;
}

/** `a` is the destination, `bits` wide, and `b` the source, count or bit number. Undefined where the manual gives no result. */
export function model(name: string, bits: number, a: number, b: number, ccr: number): Outcome | undefined {
  const range = 2 ** bits;
  const signed = (value: number, of = range): number => (value >= of / 2 ? value - of : value);
  const wrap = (value: number, of = range): number => ((value % of) + of) % of;
  const overflows = (value: number, of = range): boolean => value < -of / 2 || value >= of / 2;
  let [h, n, z, v, c] = [ccr & 32, ccr & 8, ccr & 4, ccr & 2, ccr & 1].map(Boolean);
  let result = a;
  const setResult = (value: number): void => {
    result = wrap(value);
    n = result >= range / 2;
    z = result === 0;
  };
  const logical = (value: number): void => {
    setResult(value);
    v = false;
  };
  const sum = (x: number, y: number, carry: number, sign: number): void => {
    const low = (x % (range / 16)) + sign * ((y % (range / 16)) + carry);
    const whole = x + sign * (y + carry);
    setResult(whole);
    h = low < 0 || low >= range / 16;
    c = whole < 0 || whole >= range;
    v = overflows(signed(x) + sign * (signed(y) + carry));
  };
  const half = Math.sqrt(range);
  const weight = 2 ** (b % 8);
  const bit = Math.floor(a / weight) % 2 === 1;
  const withBit = (value: boolean): number => a + (Number(value) - Number(bit)) * weight;

  if (name === 'add' || name === 'sub' || name === 'cmp') {
    sum(a, b, 0, name === 'add' ? 1 : -1);
    if (name === 'cmp') result = a;
  } else if (name === 'addx' || name === 'subx') {
    const wasZero = z;
    sum(a, b, Number(c), name === 'addx' ? 1 : -1);
    z &&= wasZero;
  } else if (name === 'neg') sum(0, a, 0, -1);
  else if (name === 'inc' || name === 'dec') {
    const step = name === 'inc' ? b : -b;
    setResult(a + step);
    v = overflows(signed(a) + step);
  } else if (name === 'adds') result = wrap(a + b);
  else if (name === 'subs') result = wrap(a - b);
  else if (name === 'mov') logical(b);
  else if (name === 'and') logical(a & b);
  else if (name === 'or') logical(a | b);
  else if (name === 'xor') logical(a ^ b);
  else if (name === 'not') logical(range - 1 - a);
  else if (name === 'extu') logical(a % half);
  else if (name === 'exts') logical(signed(a % half, half));
  else if (name === 'mulxu') result = (a % half) * b;
  else if (name === 'mulxs') setResult(signed(a % half, half) * signed(b, half));
  else if (name === 'divxu' || name === 'divxs') {
    const [x, y] = name === 'divxu' ? [a, b] : [signed(a), signed(b, half)];
    if (y === 0) return undefined;
    const quotient = Number(BigInt(x) / BigInt(y));
    if (name === 'divxu' ? quotient >= half : overflows(quotient, half)) return undefined;
    result = wrap(x - quotient * y, half) * half + wrap(quotient, half);
    n = name === 'divxu' ? b >= half / 2 : x < 0 !== y < 0;
    z = false;
  } else if (/^(sh|rot)/.test(name)) {
    const digits = Array.from(a.toString(2).padStart(bits, '0'), Number);
    for (let step = 0; step < b; step++) {
      const left = /^(sh.l|rotx?l)$/.test(name);
      const sign = digits[0];
      const out = (left ? digits.shift() : digits.pop())!;
      const fill = name.startsWith('rotx') ? Number(c) : name.startsWith('rot') ? out : name === 'shar' ? sign : 0;
      if (left) digits.push(fill);
      else digits.unshift(fill);
      c = out === 1;
    }
    setResult(parseInt(digits.join(''), 2));
    v = name === 'shal' && overflows(signed(a) * 2 ** b);
  } else if (name === 'bset' || name === 'bclr') result = withBit(name === 'bset');
  else if (name === 'bnot') result = withBit(!bit);
  else if (name === 'bst' || name === 'bist') result = withBit(c === (name === 'bst'));
  else if (name === 'btst') z = !bit;
  else {
    const [, inverted, logic] = /^b(i?)(ld|and|or|xor)$/.exec(name)!;
    const input = bit !== Boolean(inverted);
    c = logic === 'ld' ? input : logic === 'and' ? c && input : logic === 'or' ? c || input : c !== input;
  }
  return { result, ccr: (ccr & 0xd0) + 32 * +h + 8 * +n + 4 * +z + 2 * +v + +c };
}
