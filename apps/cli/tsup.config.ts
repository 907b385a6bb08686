import { defineConfig } from 'tsup';

// One file that needs nothing but Node, made straight from the packages' sources.
export default defineConfig({
  entry: { h8s: 'src/main.ts' },
  format: 'esm',
  target: 'node20',
  splitting: false,
  noExternal: [/./],
  // Some of the bundled libraries are CommonJS, and ask for Node's own modules by `require`.
  banner: {
    js: "#!/usr/bin/env node\nimport { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
});
