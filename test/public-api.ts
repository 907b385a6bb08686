import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** The names that a declaration file exports as values. */
export function declaredValues(path: string): string[] {
  const program = ts.createProgram([path], { noLib: true, types: [], module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!);
  const target = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return exported.filter((symbol) => target(symbol).flags & ts.SymbolFlags.Value).map(({ name }) => name);
}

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
