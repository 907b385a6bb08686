import { loadBoard } from '@h8s/board/node';
import { expect, test, vi } from 'vitest';

async function play(engine: 'translator' | 'interpreter') {
  const board = await loadBoard('bench/firmware/controller.yaml', { overrides: { engine } });
  const { host, matrix } = board.parts as any;
  board.runFor('300ms');
  const accept = vi.spyOn(board.mcu.intc, 'accept');
  const seen: unknown[] = [];
  const note = (result: unknown) => seen.push([result, board.scheduler.now, board.mcu.cpu.save()]);
  for (let turn = 0; turn < 8; turn++) {
    matrix.press('A');
    note(host.i8042.read());
    note(host.ec.read(2));
    matrix.release('A');
    note(host.i8042.read());
    note(board.waitForPin('P45', turn % 2 ? 'high' : 'low'));
  }
  return { seen, accepted: accept.mock.calls.length };
}

test("a test's waits end on the same state on both engines, and the timers go on lending their interrupts", async () => {
  const [translated, interpreted] = [await play('translator'), await play('interpreter')];
  expect(translated.seen).toEqual(interpreted.seen);
  expect(translated.accepted).toBeLessThan(interpreted.accepted / 5);
});
