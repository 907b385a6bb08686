import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** A declaration file without its comments and private members, which may change freely. */
export function publicApi(path: string): string {
  const source = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
  const text = ts.createPrinter({ removeComments: true }).printFile(source);
  return (
    text
      .replace(/^\s*private .*\n/gm, '')
      // The bundler names shared chunks by their content.
      .replace(/-[\w-]{8}\.js'/g, ".js'")
  );
}
