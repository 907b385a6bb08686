import { addressMask, type CpuMode, type Fields, type Form, type Operand } from '../isa/form';
import { encode } from '../isa/instruction';
import { SP } from '../isa/registers';
import { forms } from '../isa/table';
import { Mistake, quote } from './errors';
import { fits, type Value } from './expression';
import { parseOperand, type Written } from './operands';

const ALIASES = new Map(Object.entries({ bt: 'bra', bf: 'brn', bhs: 'bcc', blo: 'bcs' }));

let byMnemonic: Map<string, Form[]> | undefined;

function formsOf(mnemonic: string): Form[] {
  if (byMnemonic === undefined) {
    byMnemonic = new Map();
    for (const form of forms()) byMnemonic.set(form.mnemonic, [...(byMnemonic.get(form.mnemonic) ?? []), form]);
  }
  return byMnemonic.get(mnemonic) ?? [];
}

/** What an instruction needs to know of its surroundings. */
export interface Site {
  readonly mode: CpuMode;
  readonly address: number;
  /** The instruction is made no shorter than this, so that passes settle. */
  readonly shortest: number;
  evaluate(text: string): Value;
  /** Reports a value out of range, which unlike a `Mistake` leaves the instruction its length. */
  complain(message: string): void;
}

/** The words of one instruction. */
export function assembleInstruction(name: string, texts: readonly string[], site: Site): number[] {
  const [, base = '', suffix] = /^([a-z]+)(?:\.([bwl]))?$/.exec(name) ?? [];
  let mnemonic = ALIASES.get(base) ?? base;
  let operands = [...texts];
  if (mnemonic === 'push' || mnemonic === 'pop') {
    operands = mnemonic === 'push' ? [...texts, '@-sp'] : ['@sp+', ...texts];
    mnemonic = 'mov';
  }
  const known = formsOf(mnemonic);
  if (known.length === 0) throw new Mistake(`Unknown instruction ${quote(name)}.`);
  const written = operands.map((text) => parseOperand(text, site.mode === 'normal', site.evaluate));
  dropImplied(mnemonic, written);

  const matching = known.filter((form) => {
    if (suffix !== undefined && form.suffix !== suffix) return false;
    if (mnemonic !== base && mnemonic === 'mov' && form.size === 8) return false;
    return (
      form.operands.length === written.length && form.operands.every((operand, at) => matches(operand, written[at]))
    );
  });
  if (matching.length === 0) {
    throw new Mistake(
      `${quote(name)} has no form with ${texts.length > 0 ? `the operands ${quote(texts.join(','))}` : 'no operands'}.`,
    );
  }
  const form = choose(matching, written, site);
  const fields: Fields = { s: 0, d: 0, a: 0, i: 0, x: 0 };
  form.operands.forEach((operand, at) => {
    const { register, value } = written[at];
    if (operand.kind === 'register') fields[at === 0 && form.source.kind !== 'none' ? 's' : 'd'] = register;
    else if (operand.kind === 'immediate') fields.i = value.number;
    else if (operand === form.memory) {
      fields.a = register;
      fields.x = operand.kind === 'relative' ? distance(form, value.number, site) : value.number;
    }
    const problem = rangeProblem(form, operand, value.number, site);
    if (problem) site.complain(problem);
  });
  return encode(form, fields);
}

/** Removes what the table does not count as an operand: the stack of LDM and STM, and a shift count of 1. */
function dropImplied(mnemonic: string, written: Written[]): void {
  if (written.length !== 2) {
    if (mnemonic === 'ldm' || mnemonic === 'stm') written.length = 0;
    return;
  }
  const [first, second] = written;
  if (mnemonic === 'ldm' && first.kind === 'increment' && first.register === SP) written.shift();
  else if (mnemonic === 'stm' && second.kind === 'decrement' && second.register === SP) written.pop();
  else if (/^(sh|rot)/.test(mnemonic) && first.kind === 'immediate' && first.value.number === 1) written.shift();
}

function matches(operand: Operand, written: Written): boolean {
  if (operand.kind === 'constant') return written.kind === 'immediate' && written.value.number === operand.value;
  // A jump may be written with no @.
  if (operand.kind !== written.kind && !(operand.bits === 24 && written.kind === 'relative')) return false;
  if (operand.kind === 'group') return operand.value === written.register && operand.count === written.count;
  if (operand.kind === 'immediate' || written.bits === 0) return true;
  // GNU as takes :24 and :32 for each other, and :16 on a jump.
  return (
    operand.bits === written.bits ||
    (operand.kind !== 'register' && operand.bits >= 24 && written.bits >= 24) ||
    (operand.bits === 24 && written.bits === 16)
  );
}

/** Picks a width where none was written: as GNU as does, but a branch that does not reach grows to 16 bits. */
function choose(matching: Form[], written: Written[], site: Site): Form {
  if (matching.length === 1 || matching[0].memory.kind === 'none') return matching[0];
  const { value } = written[matching[0].operands.indexOf(matching[0].memory)];
  const suitable = matching.find((form) => {
    const { kind, bits } = form.memory;
    if (form.length < site.shortest) return false;
    if (kind === 'relative') return rangeProblem(form, form.memory, value.number, site) === undefined;
    if (bits !== 16) return false;
    return site.mode === 'normal' || (value.constant && (value.number | 0) >= -0x8000 && (value.number | 0) < 0x8000);
  });
  return suitable ?? matching[matching.length - 1];
}

/** From the next instruction to `target`, the shorter way round the address space. */
function distance(form: Form, target: number, site: Site): number {
  const spare = site.mode === 'advanced' ? 8 : 16;
  return ((target - site.address - form.length) << spare) >> spare;
}

function rangeProblem(form: Form, { kind, bits }: Operand, number: number, site: Site): string | undefined {
  const shown = `${number < 0 ? '-' : ''}0x${Math.abs(number).toString(16)}`;
  if (!fits(number, 32)) return `${shown} does not fit in 32 bits.`;
  if (kind === 'relative') {
    const away = distance(form, number, site);
    if (away & 1) return `The target ${shown} is odd.`;
    return away >> (bits - 1) === away >> 31 ? undefined : `The target is ${away} bytes away, too far for :${bits}.`;
  }
  if (kind === 'vector' || (kind === 'immediate' && bits < 8)) {
    return number >= 0 && number < 1 << bits ? undefined : `${shown} is not between 0 and ${(1 << bits) - 1}.`;
  }
  if (kind === 'absolute' && bits < 32) {
    // Either the field itself, as objdump shows it, or an address that the field reaches.
    const reached = bits === 8 ? number | ~0xff : (number << (32 - bits)) >> (32 - bits);
    const ok = (number >= 0 && number < 1 << bits) || ((reached ^ number) & addressMask(site.mode)) === 0;
    return ok ? undefined : `The address ${shown} is out of reach of :${bits}.`;
  }
  const numeric = kind === 'immediate' || kind === 'displacement';
  return !numeric || fits(number, bits) || fits(number | 0, bits)
    ? undefined
    : `${shown} does not fit in ${bits} bits.`;
}
