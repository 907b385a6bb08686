import type { OperandKind } from '../isa/form';
import { registerName, SP } from '../isa/registers';
import { Mistake, quote } from './errors';
import type { Value } from './expression';
import { splitOperands } from './source';

/** An operand as it was written. A bare expression is `relative`. */
export interface Written {
  readonly kind: OperandKind;
  /** The width of a register, or the one after a colon; 0 if there is none. */
  readonly bits: number;
  readonly register: number;
  /** How many registers a group has. */
  readonly count: number;
  readonly value: Value;
}

const REGISTERS = new Map([['sp', { register: SP, bits: 32 }]]);
for (const bits of [8, 16, 32]) {
  for (let register = 0; register < (bits === 32 ? 8 : 16); register++) {
    REGISTERS.set(registerName(register, bits), { register, bits });
  }
}

export function isRegister(name: string): boolean {
  return REGISTERS.has(name.toLowerCase()) || /^(ccr|exr)$/i.test(name);
}

const BLANK = { bits: 0, register: 0, count: 0, value: { number: 0, constant: true } };

export function parseOperand(text: string, normalMode: boolean, evaluate: (text: string) => Value): Written {
  const lower = text.toLowerCase();

  function sized(kind: OperandKind, expression: string, register = 0): Written {
    const colon = /:\s*(\d+)$/.exec(expression);
    const value = evaluate(expression.slice(0, colon?.index));
    return { ...BLANK, kind, register, bits: Number(colon?.[1] ?? 0), value };
  }

  /** Code for normal mode often names a pointer by its lower half. */
  function pointer(name: string): number {
    const found = REGISTERS.get(name.toLowerCase());
    if (found && (found.bits === 32 || (normalMode && found.bits === 16 && found.register < 8))) return found.register;
    throw new Mistake(`An address register is one of er0 to er7, not ${quote(name)}.`);
  }

  const register = REGISTERS.get(lower);
  if (register) return { ...BLANK, kind: 'register', ...register };
  if (lower === 'ccr' || lower === 'exr') return { ...BLANK, kind: lower };
  const group = /^\(?\s*er([0-7])\s*-\s*er([0-7])\s*\)?$/.exec(lower);
  if (group)
    return { ...BLANK, kind: 'group', register: Number(group[1]), count: Number(group[2]) - Number(group[1]) + 1 };
  if (text.startsWith('#')) return sized('immediate', text.slice(1));
  if (text.startsWith('@@')) return sized('vector', text.slice(2));
  if (!text.startsWith('@')) return sized('relative', text);

  const [, minus, name, plus] = /^@(-?)(\w+)(\+?)$/.exec(text.replace(/\s+/g, '')) ?? [];
  if (name !== undefined && isRegister(name) && !(minus && plus)) {
    return { ...BLANK, kind: minus ? 'decrement' : plus ? 'increment' : 'indirect', register: pointer(name) };
  }
  const parts = text.startsWith('@(') && text.endsWith(')') ? splitOperands(text.slice(2, -1)) : [];
  return parts.length === 2 ? sized('displacement', parts[0], pointer(parts[1])) : sized('absolute', text.slice(1));
}
