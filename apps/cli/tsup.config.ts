import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsup';

const SITE = '../web/dist';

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

// One file that needs nothing but Node, made straight from the packages' sources.
export default defineConfig(({ outDir = 'dist' }) => ({
  entry: { h8s: 'src/main.ts' },
  format: 'esm',
  target: 'node20',
  splitting: false,
  noExternal: [/./],
  // Some of the bundled libraries are CommonJS, and ask for Node's own modules by `require`.
  banner: {
    js: "#!/usr/bin/env node\nimport { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
  async onSuccess() {
    writeFileSync(join(outDir, 'licences.txt'), licencesOf(readFileSync(join(outDir, 'h8s.js'), 'utf8')));
    // The site that `h8s web` serves goes beside it.
    if (!existsSync(SITE)) return console.warn('apps/web has not been built, so this build lacks `h8s web`.');
    rmSync(join(outDir, 'web'), { recursive: true, force: true });
    cpSync(SITE, join(outDir, 'web'), { recursive: true });
  },
}));
