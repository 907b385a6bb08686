// Builds the firmware that each programs.json lists. See examples/firmware/README.md.
//
//   tsx scripts/build-firmware.ts [--check] [FOLDER...]
import { InputError } from '@h8s/bus';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build, FORMATS } from './firmware/build';
import { readPrograms } from './firmware/programs';

export { build, readPrograms };
export type { Program } from './firmware/programs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const HOMES = ['examples', 'bench', 'packages'].map((name) => join(ROOT, name)).filter((home) => existsSync(home));
const MANIFEST = 'programs.json';

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (/^(\.|node_modules$|dist$)/.test(entry.name)) return [];
    return entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)];
  });
}

function manifestsUnder(folders: readonly string[]): string[] {
  const files = folders.flatMap((folder) => filesUnder(resolve(folder)));
  return [...new Set(files.filter((file) => file === join(dirname(file), MANIFEST)))].sort();
}

/** Builds every program under `folders`. Returns what is wrong with the images; without `check`, it mends what it can. */
export function buildAll(folders: readonly string[] = HOMES, { check = false } = {}): string[] {
  const missing = folders.find((folder) => !existsSync(folder));
  if (missing) throw new InputError(`${missing}: no such folder`);
  const manifests = manifestsUnder(folders);
  if (manifests.length === 0) throw new InputError(`there is no ${MANIFEST} under ${folders.join(', ')}`);
  const problems: string[] = [];
  const made = new Set<string>();
  for (const manifest of manifests) {
    for (const program of readPrograms(manifest)) {
      for (const [output, bytes] of Object.entries(build(program, dirname(manifest)))) {
        const path = resolve(dirname(manifest), output);
        if (made.has(path)) throw new InputError(`${manifest}: ${output} is made twice`);
        made.add(path);
        if (existsSync(path) && readFileSync(path).equals(bytes)) continue;
        if (check)
          problems.push(`${relative('', path)} ${existsSync(path) ? 'differs from its source' : 'is missing'}`);
        else {
          mkdirSync(dirname(path), { recursive: true });
          writeFileSync(`${path}.part`, bytes);
          renameSync(`${path}.part`, path);
        }
      }
    }
  }
  const files = new Set(manifests.flatMap((manifest) => filesUnder(dirname(manifest))));
  const strays = [...files].filter((file) => extname(file) in FORMATS && !made.has(file));
  return [...problems, ...strays.map((file) => `${relative('', file)} is made by no ${MANIFEST}`)];
}

function main(): number {
  try {
    const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });
    const problems = buildAll(positionals.length > 0 ? positionals : HOMES, values);
    for (const problem of problems) console.error(problem);
    return values.check && problems.length > 0 ? 1 : 0;
  } catch (error) {
    const usage = (error as NodeJS.ErrnoException).code?.startsWith('ERR_PARSE_ARGS');
    if (!(error instanceof InputError) && !usage) throw error;
    console.error(`build-firmware: ${(error as Error).message}`);
    return 2;
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.exitCode = main();
