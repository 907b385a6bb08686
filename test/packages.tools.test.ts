// The packages as people get them: built, packed, and installed in empty folders outside the checkout.
import { fromRoot, scratch } from '@h8s/test-kit/cli';
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findBreaks } from '../scripts/api/check';
import { readBuilt } from '../scripts/api/declarations';
import { readRelease, releaseNames } from '../scripts/api/releases';
import { type Example, examplesOf } from './examples';
import { declaredValues } from './public-api';

const NAMES = readdirSync(fromRoot('packages'));
const HELLO = fromRoot('examples/firmware/images/hello.mot');
const tarballs = mkdtempSync(join(tmpdir(), 'h8s-'));

const folderOf = (name: string) => fromRoot(name === 'cli' ? 'apps/cli' : `packages/${name}`);
const manifestOf = (name: string) => JSON.parse(readFileSync(join(folderOf(name), 'package.json'), 'utf8'));
const tarballOf = (name: string) => join(tarballs, `h8s-${name}-${manifestOf(name).version}.tgz`);
const tool = (name: string) => fromRoot(`node_modules/.bin/${name}`);

function run(cwd: string, command: string, ...args: string[]) {
  // Without the settings that pnpm hands to its scripts, as in a user's shell.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_PATH$)/.test(name)));
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8', input: '' });
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** A package, with the others of this project that it asks for. */
function closure(name: string): string[] {
  const { dependencies, peerDependencies } = manifestOf(name);
  const needs = Object.keys({ ...dependencies, ...peerDependencies }).filter((need) => need.startsWith('@h8s/'));
  return [...new Set([name, ...needs.flatMap((need) => closure(need.slice(5)))])];
}

function install(...specifiers: string[]) {
  const folder = scratch();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers);
  return folder;
}

/** Installs what the examples import and no more, type-checks them, and runs those that print. */
function tryExamples(examples: Example[], ...more: string[]) {
  const imported = examples.flatMap(({ source }) =>
    [...source.matchAll(/from '@h8s\/([\w-]+)/g)].map(([, name]) => name),
  );
  const folder = install(...[...new Set([...imported, ...more].flatMap(closure))].map(tarballOf));
  for (const { file, source } of examples) writeFileSync(join(folder, file), source);
  const sources = examples.map(({ file }) => file).filter((file) => file.endsWith('.ts'));
  run(
    folder,
    tool('tsc'),
    '--strict',
    '--noImplicitOverride',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    ...sources,
  );
  for (const { file, prints } of examples.filter((example) => example.prints.length > 0)) {
    expect(run(folder, process.execPath, file.replace(/ts$/, 'js'))).toBe(`${prints.join('\n')}\n`);
  }
  return folder;
}

beforeAll(() => {
  run(fromRoot(''), 'pnpm', 'build');
  run(fromRoot(''), 'pnpm', '--recursive', '--filter', '!@h8s/web', 'pack', '--pack-destination', tarballs);
}, 900_000);

afterAll(() => rmSync(tarballs, { recursive: true }));

describe.each(NAMES)('@h8s/%s', (name) => {
  test("installs on its own, and its README's example type-checks and runs", () => {
    const [example] = examplesOf(join(folderOf(name), 'README.md'));
    expect(readdirSync(join(tryExamples([example]), 'node_modules/@h8s'))).toContain(name);
  });

  test('is clean by publint and attw', () => {
    expect(run(tarballs, tool('publint'), '--strict', tarballOf(name))).toContain('All good');
    run(tarballs, tool('attw'), '--profile', 'esm-only', '--no-definitely-typed', tarballOf(name));
  });

  test('has at run time the values that its types promise', () => {
    const list = "console.log(Object.keys(await import('./dist/index.js')).join())";
    const values = run(folderOf(name), process.execPath, '--input-type=module', '--eval', list).trim().split(',');
    expect(values.sort()).toEqual(declaredValues(join(folderOf(name), 'dist/index.d.ts')).sort());
  });
});

test.each(releaseNames())('the built declarations serve the programs of release %s', (name) => {
  expect(findBreaks(readRelease(name), readBuilt(fromRoot('')))).toEqual([]);
});

test.each('cpu-h8s2000 intc system ports frt tmr wdt pwm sci iic kbc lpc adc dac flash'.split(' '))(
  'the unit %s and its example need only @h8s/bus',
  (name) => {
    const [{ source }] = examplesOf(join(folderOf(name), 'README.md'));
    const imported = [...source.matchAll(/from '@h8s\/([\w-]+)/g)].map(([, used]) => used);
    expect([manifestOf(name).dependencies, [...new Set([...imported, ...closure(name)])].sort()]).toEqual([
      undefined,
      ['bus', name].sort(),
    ]);
  },
);

test('a bundle that uses @h8s/frt alone is under 14 KB gzipped, and holds no other unit', () => {
  const folder = tryExamples(examplesOf(join(folderOf('frt'), 'README.md')).slice(0, 1));
  const entry = readdirSync(folder).find((file) => file.endsWith('.js'))!;
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: folder,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  expect(
    Object.keys(metafile.inputs)
      .flatMap((input) => /@h8s\/(\w+)/.exec(input)?.[1] ?? [])
      .sort(),
  ).toEqual(['bus', 'frt']);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(14_000);
});

test('the guides work from the tarballs alone, and their toy chip takes under 150 lines and runs under the CLI', () => {
  const examples = examplesOf(fromRoot('docs/reuse.md'));
  const folder = tryExamples(examples, 'cli');
  const toy = examples.filter(({ file }) => ['crc.ts', 'toy.ts', 'run-toy.ts'].includes(file));
  expect(toy).toHaveLength(3);
  expect(toy.flatMap(({ source }) => source.split('\n')).length).toBeLessThan(150);
  expect(run(folder, 'npx', 'h8s', 'export', 'header', '--chip-file', 'toy.js')).toContain('#define CRCCR_DONE 0x80');
  expect(run(folder, 'npx', 'h8s', 'run', HELLO, '--chip-file', 'toy.js')).toMatch(/^Hello/);
});

test('the CLI is one package with no dependency, and runs the example firmware', () => {
  const folder = install(tarballOf('cli'));
  expect(run(tarballs, tool('publint'), '--strict', tarballOf('cli'))).toContain('All good');
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['@h8s']);
  expect(run(folder, 'npx', 'h8s', 'run', HELLO)).toMatch(/^Hello/);
});

test('npm installs a working command from the git repository', () => {
  const folder = install(`git+${pathToFileURL(fromRoot('.git'))}`);
  expect(run(folder, 'npx', 'h8s', 'run', HELLO)).toMatch(/^Hello/);
});

test('changesets can version every package', () => {
  const folder = scratch();
  run(folder, 'git', 'clone', '--quiet', fromRoot(''), '.');
  run(folder, 'ln', '-s', fromRoot('node_modules'), 'node_modules');
  writeFileSync(join(folder, '.changeset/trial.md'), "---\n'@h8s/frt': patch\n---\n\nA trial.\n");
  run(folder, tool('changeset'), 'version');
  const versionOf = (name: string) =>
    JSON.parse(readFileSync(join(folder, 'packages', name, 'package.json'), 'utf8')).version;
  expect(new Set(NAMES.map(versionOf)).size).toBe(1);
  expect(versionOf('bus')).not.toBe(manifestOf('bus').version);
});
