import { readFileSync } from 'node:fs';

export interface Example {
  /** From a first line such as `// toy.ts`; otherwise made up. */
  file: string;
  source: string;
  /** The text after each `// prints`. An example with none is only there for others to import, or to read. */
  prints: string[];
}

/** The `ts` blocks of a page, and the other blocks that start by naming their file. */
export function examplesOf(page: string): Example[] {
  return [...readFileSync(page, 'utf8').matchAll(/^```(\w+)\n([^]*?)^```$/gm)].flatMap(([, language, source], n) => {
    const named = /^(?:\/\/|#) ([\w-]+\.\w+)\n/.exec(source)?.[1];
    const prints = [...source.matchAll(/\/\/ prints (.*)$/gm)].map(([, line]) => line);
    return named || (language === 'ts' && prints.length > 0)
      ? [{ file: named ?? `example-${n}.ts`, source, prints }]
      : [];
  });
}
