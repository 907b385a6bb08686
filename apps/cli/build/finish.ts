import { transform } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const SITE = '../web/dist';
const TRAINING = ['run', '../../examples/firmware/images/hello.mot'];

/**
 * The command: one file that needs nothing but Node. Compiling is most of a short run, so it takes V8's compiled form
 * from beside it. Where that is missing, or is from another version of Node, V8 compiles the source instead.
 */
function launcher(bundle: string): string {
  const source = `(function (require, __dirname, __import) {${bundle}\n})`;
  return `#!/usr/bin/env node
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const source = ${JSON.stringify(source)};
const cache = __dirname + '/h8s.cache';
module.exports = new Script(source, { filename: 'h8s', cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
module.exports.runInThisContext()(require, __dirname, (url) => import(url));
`;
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

/** Turns the bundle in `folder` into the command, with its compiled form, its licences and the site of `h8s web`. */
export async function finish(folder: string): Promise<void> {
  const [bundlePath, command, cache] = ['bundle.cjs', 'h8s.cjs', 'h8s.cache'].map((name) => resolve(folder, name));
  const bundle = readFileSync(bundlePath, 'utf8');
  rmSync(bundlePath);
  writeFileSync(join(folder, 'licences.txt'), licencesOf(bundle));
  const { code } = await transform(bundle, { minify: true, format: 'cjs', lineLimit: 200 });
  writeFileSync(command, launcher(code), { mode: 0o755 });

  // What a short run has compiled by its end is what the next one needs.
  rmSync(cache, { force: true });
  const keep = `const script = require(${JSON.stringify(command)});
    process.on('exit', () => require('node:fs').writeFileSync(${JSON.stringify(cache)}, script.createCachedData()));`;
  execFileSync(process.execPath, ['--eval', keep, ...TRAINING], { input: '' });

  if (existsSync(SITE)) cpSync(SITE, join(folder, 'web'), { recursive: true });
  else console.warn('apps/web has not been built, so this build lacks `h8s web`.');
}
