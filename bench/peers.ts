// The same C on the host and on MAME.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BenchError, median, ROOT, run, spawn } from './measure';

export interface Outcome {
  result: number;
  seconds: number;
}

export function onHost(name: string, work: string, runs: number): Outcome {
  const program = join(work, name);
  run('cc', ['-O2', 'bench/firmware/main.c', `bench/firmware/${name}.c`, '-o', program]);
  const results = Array.from({ length: runs }, () => run(program, []));
  return { result: Number(results[0].output[1]), seconds: median(results.map(({ wall }) => wall)) };
}

// MAME can crash as it exits, so the result is flushed first and its exit status is not looked at.
const SCRIPT = `
local start = os.clock()
local cpu = manager.machine.devices[":maincpu"].state
emu.register_frame_done(function()
  if cpu["ER1"].value ~= 0x600DCAFE then return end
  print(string.format("result %d %f", cpu["ER0"].value, os.clock() - start))
  io.flush()
  manager.machine:exit()
end)`;

/** Runs on the H8S/2245 of the "thecastle" board. The time is CPU time, and leaves out MAME's start-up. */
export function onMame(name: string, work: string): Outcome {
  const roms = join(work, 'thecastle');
  mkdirSync(roms, { recursive: true });
  const program = Buffer.alloc(0x80000);
  readFileSync(join(ROOT, `bench/firmware/images/${name}-mame.bin`)).copy(program);
  writeFileSync(join(roms, 'tetrix 0a98.u3'), program);
  for (const socket of [11, 12, 13, 14]) writeFileSync(join(roms, `mx27c8000.ic${socket}`), Buffer.alloc(0x100000));
  writeFileSync(join(work, 'watch.lua'), SCRIPT);
  const args = `thecastle -rompath . -video none -sound none -nothrottle -str 299 -autoboot_script watch.lua`;
  const mame = existsSync('/usr/games/mame') ? '/usr/games/mame' : 'mame';
  const { output } = spawn(mame, args.split(' '), { cwd: work, env: { ...process.env, SDL_VIDEODRIVER: 'dummy' } });
  const found = /result (\d+) ([\d.]+)/.exec(output[1]);
  if (!found) throw new BenchError(`MAME gave no result for ${name}:\n${output[2]}`);
  return { result: Number(found[1]), seconds: Number(found[2]) };
}
