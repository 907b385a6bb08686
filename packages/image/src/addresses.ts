import type { Mode } from './image';

/** No format has addresses of more than 32 bits. */
export const ADDRESS_LIMIT = 2 ** 32;

export function isAddress(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < ADDRESS_LIMIT;
}

/**
 * An address from a file known to be for an H8, as the CPU takes it: the top byte is ignored. In normal mode the
 * top page folds onto 16 bits. Other pages stay, so a program that outgrew 64 KB does not wrap onto its own vectors.
 */
export function cpuAddress(address: number, mode: Mode): number {
  const low = address & 0xffffff;
  return mode === 'normal' && low >= 0xff0000 ? low & 0xffff : low;
}

/**
 * An address from a file that names no architecture. Only sign extension is undone: dropping any top byte would
 * load another processor's image, linked at H'08000000 say, as if it fitted.
 */
export function withoutSignExtension(address: number): number {
  return address >= 0xff800000 ? address & 0xffffff : address;
}
