// Writes the frozen snapshot of a new version, once: npx tsx packages/board/test/freeze.ts
import { writeFileSync } from 'node:fs';
import { saveSnapshot } from '../src/snapshot';
import { newestVersion } from '../src/snapshot/migrations';
import { boardOf, BUSY } from './rig';

const board = boardOf(BUSY);
board.script!.start();
board.runFor('2ms');
writeFileSync(new URL(`version-${newestVersion()}.h8snap`, import.meta.url), saveSnapshot(board), { flag: 'wx' });
