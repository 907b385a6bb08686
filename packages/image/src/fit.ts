import type { Image } from './image';
import { fileError, formatAddress } from './messages';

/** Memory that an image may be loaded into. */
export interface MemoryRegion {
  name: string;
  start: number;
  length: number;
}

/** Throws an `InputError` for the first byte of the image that lies in none of the regions. */
export function checkFits(image: Image, regions: readonly MemoryRegion[]): void {
  const sorted = regions.filter(({ length }) => length > 0).sort((a, b) => a.start - b.start);
  for (const { address, data } of image.segments) {
    let outside = address;
    for (const { start, length } of sorted) if (start <= outside) outside = Math.max(outside, start + length);
    if (outside >= address + data.length) continue;
    const memory = sorted
      .map(({ name, start, length }) => `${name} ${formatAddress(start)} to ${formatAddress(start + length - 1)}`)
      .join(', ');
    throw fileError(
      image.name,
      `data at ${formatAddress(outside)} is outside the chip's memory (${memory || 'none'})`,
      image.origin(outside),
    );
  }
}
