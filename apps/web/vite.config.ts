import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const packages = fileURLToPath(new URL('../../packages', import.meta.url));

export default defineConfig({
  // Relative addresses, so that the site works under any path.
  base: './',
  resolve: {
    alias: [
      { find: /^@h8s\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@h8s\/([\w-]+)\/(\w+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  worker: { format: 'es' },
  build: {
    target: 'es2022',
    // The page's policy lets it fetch its own files, and no data: addresses.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    license: { fileName: 'licences.txt' },
    rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
  },
});
