import { defineConfig } from 'tsup';
import { finish } from './build/finish';

// Everything in one script, made straight from the packages' sources. `finish` turns it into the command.
export default defineConfig(({ outDir = 'dist' }) => ({
  entry: { bundle: 'src/main.ts' },
  format: 'cjs',
  target: 'node20',
  splitting: false,
  clean: true,
  noExternal: [/./],
  // The script cannot import, so it requires Node's modules, and the launcher imports a user's own for it.
  esbuildOptions(options) {
    options.supported = { 'dynamic-import': false };
    options.define = { 'import.meta.dirname': '__dirname' };
  },
  esbuildPlugins: [
    {
      name: 'launcher',
      setup: (build) =>
        build.onLoad({ filter: /src.import\.ts$/ }, () => ({ contents: 'export const importUrl = __import;' })),
    },
  ],
  onSuccess: () => finish(outDir),
}));
