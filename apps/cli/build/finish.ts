import { transform } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const SITE = '../web/dist';
/** Each compiled form, with the run that makes it. Loading one takes time too, so a run with no board has a smaller one. */
const TRAINING = {
  'h8s.cache': ['run', '../../examples/firmware/images/hello.mot'],
  'h8s-board.cache': ['run', '--quiet', '--board', '../../examples/notebook/demo.yaml'],
};

/**
 * The command. Compiling is most of a short run, so it takes V8's compiled form of the bundle from beside it. Where that
 * is missing, or is from another version of Node, V8 compiles the source instead. The source is a file of its own, or
 * Node would scan all of it at each start.
 */
const LAUNCHER = `#!/usr/bin/env node
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const source = readFileSync(__dirname + '/h8s.bundle.js', 'latin1');
const cache = __dirname + (process.argv.some((word) => /^--board(=|$)/.test(word)) ? '/h8s-board.cache' : '/h8s.cache');
module.exports = new Script(source, { filename: 'h8s', cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
module.exports.runInThisContext()(require, __dirname, (url) => import(url));
`;

/** ASCII needs no decoding, and V8 keeps it in half the room. esbuild leaves other characters in regular expressions. */
const asAscii = (code: string): string =>
  code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** What a short run has compiled by its end is what the next one needs. */
function train(command: string, cache: string, words: string[]): void {
  rmSync(cache, { force: true });
  const keep = `const script = require(${JSON.stringify(command)});
    process.on('exit', () => require('node:fs').writeFileSync(${JSON.stringify(cache)}, script.createCachedData()));`;
  execFileSync(process.execPath, ['--eval', keep, ...words], { input: '' });
}

/** The licence of each library in the bundle, which esbuild names in a comment above its code. */
function licencesOf(bundle: string): string {
  const folders = [...bundle.matchAll(/^\s*\/\/ (\S*\/node_modules\/([\w-]+))\//gm)];
  return [...new Map(folders.map(([, folder, name]) => [name, folder]))]
    .map(([name, folder]) => {
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry))!;
      return `## ${name}\n\n${readFileSync(join(folder, file), 'utf8')}`;
    })
    .join('\n');
}

/** Turns the bundle in `folder` into the command, with its compiled forms, its licences and the site of `h8s web`. */
export async function finish(folder: string): Promise<void> {
  const [bundlePath, command] = ['bundle.cjs', 'h8s.cjs'].map((name) => resolve(folder, name));
  const bundle = readFileSync(bundlePath, 'utf8');
  rmSync(bundlePath);
  writeFileSync(join(folder, 'licences.txt'), licencesOf(bundle));
  const { code } = await transform(bundle, { minify: true, format: 'cjs', lineLimit: 200 });
  writeFileSync(join(folder, 'h8s.bundle.js'), `(function (require, __dirname, __import) {${asAscii(code)}\n})`);
  writeFileSync(command, LAUNCHER, { mode: 0o755 });
  for (const [cache, words] of Object.entries(TRAINING)) train(command, resolve(folder, cache), words);

  if (existsSync(SITE)) cpSync(SITE, join(folder, 'web'), { recursive: true });
  else console.warn('apps/web has not been built, so this build lacks `h8s web`.');
}
