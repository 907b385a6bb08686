import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

// Shared by every package: each key of its `exports` that names a module is built from the same name in src/.
const { exports } = JSON.parse(readFileSync('package.json', 'utf8')) as { exports: Record<string, unknown> };

export default defineConfig({
  entry: Object.keys(exports)
    .filter((key) => !key.endsWith('.json'))
    .map((key) => `src/${key === '.' ? 'index' : key.slice(2)}.ts`),
  format: 'esm',
  target: 'es2022',
  dts: { compilerOptions: { stripInternal: true } },
  clean: true,
});
