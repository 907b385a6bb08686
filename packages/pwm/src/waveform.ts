// The waveform before polarity (manual 8.4): 16 basic pulses of 16 ticks, each starting high.

import { ADDED_PULSE_ORDER } from './assumptions';

/** The ticks in one conversion cycle. */
export const TICKS = 256;

/** For each low nibble of PWDR, a mask of the basic pulses that end in an added tick. */
const ADDED = Array.from({ length: 16 }, (_, nibble) =>
  ADDED_PULSE_ORDER.slice(0, nibble).reduce((mask, pulse) => mask | (1 << pulse), 0),
);

export function levelAt(data: number, tick: number): number {
  const place = tick & 15;
  if (place < 15) return place < data >> 4 ? 1 : 0;
  return (ADDED[data & 15] >> ((tick >> 4) & 15)) & 1;
}

export function ticksUntilEdge(data: number, from: number): number {
  if (data === 0) return Infinity;
  const width = data >> 4;
  const level = levelAt(data, from);
  let tick = from;
  do {
    // The level can change only where a basic pulse ends, where an added tick starts, and where the next pulse starts.
    const place = tick & 15;
    tick += (place < width ? width : place < 15 ? 15 : 16) - place;
  } while (levelAt(data, tick) === level);
  return tick - from;
}
