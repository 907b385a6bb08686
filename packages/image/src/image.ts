import type { SymbolTable } from './symbols';

/** The largest file that is read, and the largest span that is filled in writing: 64 MB. */
export const MAX_IMAGE_BYTES = 64 * 1024 * 1024;

/** Motorola S-record, Intel HEX, ELF, H8 COFF or raw binary. */
export type ImageFormat = 'srec' | 'ihex' | 'elf' | 'coff' | 'binary';

/** Bytes at consecutive load addresses. */
export interface Segment {
  address: number;
  data: Uint8Array;
}

/** What a firmware file holds. */
export interface Image {
  format: ImageFormat;
  /** What messages call the file, with control characters escaped. */
  name: string;
  /** In order of address; no two overlap or touch. */
  segments: Segment[];
  /** The start address. Tools write 0 to mean none, so it is never 0. */
  entry?: number;
  /** The CPU mode that the code was built for, where the file says. */
  mode?: 'advanced' | 'normal';
  symbols: SymbolTable;
  /** Where in the file the byte at a load address came from, such as `line 12` or `section .data`. */
  origin(address: number): string | undefined;
}

/** The code from `address` up to, but not including, `end` was compiled from this line. */
export interface SourceLine {
  file: string;
  line: number;
  address: number;
  end: number;
}

export type Mode = Image['mode'];

/** What the reader of one format gives. */
export type Contents = Pick<Image, 'segments' | 'origin' | 'entry' | 'mode'> & Partial<Pick<Image, 'symbols'>>;
