import { CHIPS } from '@h8s/board';
import { formatHex, InputError } from '@h8s/bus';
import { checkFits, type Image } from '@h8s/image';
import { Mcu, vectorNames } from '@h8s/mcu';
import { Files, standardOutput } from './files';
import { type ChipFlags, chipOf, type ImageFlags, modeOf, openImage } from './firmware';
import { printable } from './messages';

const FORMATS = { srec: 'Motorola S-record', ihex: 'Intel HEX', elf: 'ELF', coff: 'H8 COFF', binary: 'raw binary' };

function describeFit(image: Image, mcu: Mcu): string {
  try {
    checkFits(image, mcu.regions);
    return `fits the ${mcu.chip.title} in mode ${mcu.mode}`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `does not fit the ${mcu.chip.title} in mode ${mcu.mode}: ${error.message}`;
  }
}

/** The vectors that point into the image, with those that share a handler on one line. */
function describeVectors({ segments, symbols }: Image, mcu: Mcu): string[] {
  const byteAt = (at: number): number | undefined => {
    const segment = segments.find(({ address, data }) => at >= address && at < address + data.length);
    return segment?.data[at - segment.address];
  };
  const handlers = new Map<number, string[]>();
  for (const [vector, name] of vectorNames(mcu.chip)) {
    const bytes = (mcu.mode === 3 ? [0, 1].map((n) => 2 * vector + n) : [1, 2, 3].map((n) => 4 * vector + n)).map(
      byteAt,
    );
    const handler = bytes.reduce<number>((sum, byte) => sum * 256 + (byte ?? NaN), 0);
    if (handler > 0 && handler % 2 === 0 && byteAt(handler) !== undefined)
      handlers.set(handler, [...(handlers.get(handler) ?? []), name]);
  }
  return [...handlers].map(([handler, names]) => {
    const users = names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
    return `  ${formatHex(handler, 6)}  ${users}${symbols.describe(handler) ? `: ${symbols.describe(handler)}` : ''}`;
  });
}

export async function info(path: string, flags: ImageFlags & ChipFlags & { symbols?: boolean }): Promise<void> {
  const files = new Files();
  const image = openImage(files, path, flags);
  const mcu = new Mcu((await chipOf(files, flags)) ?? CHIPS.h8s2111b, { mode: modeOf(image, flags.mode) });
  const { segments, symbols, entry } = image;
  const vectors = mcu.chip.ram === 'everywhere' ? [] : describeVectors(image, mcu);
  const lines = [
    `file:     ${image.name}`,
    `format:   ${FORMATS[image.format]}${image.mode ? `, ${image.mode} mode` : ''}`,
    `size:     ${segments.reduce((sum, { data }) => sum + data.length, 0)} bytes; ${describeFit(image, mcu)}`,
    `entry:    ${entry === undefined ? 'none given' : formatHex(entry, 6)}`,
    `segments: ${segments.length}`,
    ...segments.map(
      ({ address, data }) =>
        `  ${formatHex(address, 6)} to ${formatHex(address + data.length - 1, 6)}  ${data.length} bytes`,
    ),
    `handlers: ${vectors.length}`,
    ...vectors,
    `symbols:  ${symbols.all.length}`,
    ...(flags.symbols ? symbols.all : []).map(
      ({ address, name }) => `  ${formatHex(address, 6)}  ${name.replaceAll('\n', ' ')}`,
    ),
  ];
  const out = standardOutput();
  for (const line of lines) out.write(`${printable(line)}\n`);
  out.flush();
}
