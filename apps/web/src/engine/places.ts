import { formatHex, InputError } from '@h8s/bus';
import type { Debugger } from '@h8s/debug';
import { SymbolTable } from '@h8s/image';
import type { Mcu } from '@h8s/mcu';

export const symbolsOf = ({ symbols }: Mcu): SymbolTable | undefined =>
  symbols instanceof SymbolTable ? symbols : undefined;

/** The address that a user means: a symbol, a peripheral's register, bare hexadecimal, or an expression. */
export function locate(debug: Debugger, typed: string): number {
  const { mcu } = debug;
  const text = typed.trim();
  if (text === '') throw new InputError('give an address or a symbol');
  const register = mcu.registers.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const address =
    symbolsOf(mcu)?.find(text)?.address ??
    (register && 0xff0000 | register.address) ??
    (/^[\da-f]{1,8}$/i.test(text) ? parseInt(text, 16) : debug.evaluate(text));
  return address & mcu.addressMask;
}

/** Words that lead back to an address: by its symbol where that is sure, so that they outlast a rebuild. */
export function spell(debug: Debugger, address: number): string {
  const symbol = debug.mcu.symbols?.describe(address);
  try {
    if (symbol && locate(debug, symbol) === address) return symbol;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return formatHex(address, 6);
}
