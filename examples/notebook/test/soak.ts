import { expect } from 'vitest';
import type { Chip } from '../notebook';
import { play, traffic } from '../traffic';
import { boot } from './boot';
import { Ledger } from './ledger';

/** Plays every kind of traffic and fault, and checks each byte that the host receives. */
export async function soak(chip: Chip, { seed, seconds }: { seed: number; seconds: number }): Promise<void> {
  const { board, i8042, keyboard, mouse } = await boot(chip, { checkRam: false });
  i8042.startUp();
  const ledger = new Ledger(board);
  let badFrames = 0;
  for (const device of [keyboard, mouse]) device.onTransfer(({ good }) => good || badFrames++);

  const from = board.scheduler.now;
  play(board, traffic({ seed, from, until: from + seconds * 1e9 }));
  board.runFor('4s');

  expect(ledger.owed).toEqual([]);
  expect(ledger.checked.scanCodes).toBeGreaterThan(35 * seconds);
  expect(ledger.checked.mousePackets).toBeGreaterThan(15 * seconds);
  expect(ledger.checked.ecReads).toBeGreaterThan(20 * seconds);
  expect(ledger.checked.lidEvents).toBeGreaterThan(seconds / 5);
  expect(badFrames).toBeGreaterThan(2 * seconds);
}
