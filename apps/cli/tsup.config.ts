import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsup';

const SITE = '../web/dist';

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
  // The site that `h8s web` serves goes beside it.
  async onSuccess() {
    if (!existsSync(SITE)) return console.warn('apps/web has not been built, so this build lacks `h8s web`.');
    rmSync(join(outDir, 'web'), { recursive: true, force: true });
    cpSync(SITE, join(outDir, 'web'), { recursive: true });
  },
}));
