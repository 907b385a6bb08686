// Runs the notebook board for a while and checks every byte that its host receives. main.ts bundles and times this.
//
//   notebook.ts ENGINE SECONDS idle|typing|all
import { loadBoard } from '@h8s/board/node';
import type { McuOptions } from '@h8s/mcu';
import type { Notebook } from '../examples/notebook/notebook';
import { Ledger } from '../examples/notebook/test/ledger';
import { play, type Source, traffic } from '../examples/notebook/traffic';

/** The firmware polls its battery every second in all three. */
const TRAFFIC: Record<string, Source[] | undefined> = { idle: [], typing: ['matrix'], all: undefined };

const [engine, seconds, kind] = process.argv.slice(2);
const overrides = { engine: engine as McuOptions['engine'] };
const board = (await loadBoard('examples/notebook/notebook.yaml', { overrides })) as unknown as Notebook;
const { ec, i8042 } = board.parts.host;
ec.nextEvent({ within: '20ms' });
i8042.startUp();
const ledger = new Ledger(board);
const from = board.scheduler.now;
const until = from + Number(seconds) * 1e9;
play(board, traffic({ seed: 1, from, until, sources: TRAFFIC[kind] }));
board.runFor(Math.max(until - board.scheduler.now, 4e9));

const faults = [...ledger.owed, ...board.mcu.hazards.map(({ code }) => code)];
if (kind !== 'idle' && ledger.checked.scanCodes < 15 * Number(seconds)) faults.push('too few scan codes');
if (faults.length > 0) throw new Error(`the notebook failed: ${faults.join(', ')}`);
console.log(JSON.stringify({ time: board.scheduler.now, instructions: board.mcu.cpu.instructions }));
