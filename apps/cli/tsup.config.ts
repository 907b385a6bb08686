import { defineConfig } from 'tsup';
import { finish } from './build/finish';

// Everything in one script, made straight from the packages' sources. `finish` turns it into the command.
export default defineConfig(({ outDir = 'dist' }) => ({
  entry: { bundle: 'src/main.ts' },
  format: 'cjs',
  target: 'node20',
  splitting: false,
  clean: true,
  removeNodeProtocol: false,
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
    {
      // Commander asks for this at once, though only for subcommands that are programs. It loads all of Node's networking.
      name: 'late-child-process',
      setup(build) {
        build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
          importer.includes('commander') ? { path, namespace: 'late' } : undefined,
        );
        build.onLoad({ filter: /./, namespace: 'late' }, () => ({
          contents: `exports.spawn = (...args) => require('child_process').spawn(...args);`,
        }));
      },
    },
  ],
  onSuccess: () => finish(outDir),
}));
