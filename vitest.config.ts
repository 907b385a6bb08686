import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    // Tests run on the sources, so they need no build.
    alias: [
      { find: '@h8s/test-kit', replacement: fileURLToPath(new URL('test/kit', import.meta.url)) },
      { find: /^@h8s\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@h8s\/([\w-]+)\/(\w+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    projects: [
      // Needs only Node.
      { extends: true, test: { name: 'unit', exclude: [...defaultExclude, '**/*.tools.test.ts'] } },
      // The same tests where no code can be generated, so that every CPU falls back to the interpreter.
      {
        extends: true,
        test: {
          name: 'interpreter',
          setupFiles: ['scripts/without-wasm.js'],
          exclude: [...defaultExclude, '**/*.tools.test.ts', '**/{translator,leases,loans,wild-firmware}.test.ts'],
        },
      },
      // Needs outside programs, and fails without them: see CONTRIBUTING.md.
      { extends: true, test: { name: 'tools', include: ['**/*.tools.test.ts'], testTimeout: 900_000 } },
    ],
  },
});
