import { assemble, AssemblyError } from '@h8s/cpu-h8s2000/asm';
import { type ImageSymbol, SymbolTable } from '@h8s/image';
import type { Firmware, Mcu } from '@h8s/mcu';

export interface SourceError {
  line: number;
  message: string;
}

export interface Program extends Firmware {
  lines: { address: number; line: number }[];
}

const namesIn = (source: string, pattern: RegExp): Set<string> =>
  new Set(Array.from(source.matchAll(pattern), (match) => match[1]));

/** Assembles for a chip, whose registers are known by name unless the source has a use of its own for that name. */
export function assembleFor(mcu: Mcu, source: string): Program {
  const normal = mcu.mode === 3;
  const labels = namesIn(source, /^[ \t]*([\w.$]+):/gm);
  const defined = namesIn(source, /^[ \t]*(?:\.(?:equ|set)[ \t]+|(?=[\w.$]+[ \t]*=))([\w.$]+)/gim);
  const used = namesIn(source, /(\w+)/g);
  const prelude = [...new Set(mcu.registers.map(({ name }) => name))]
    .filter((name) => used.has(name) && !labels.has(name) && !defined.has(name))
    .map((name) => ({ name, address: (normal ? 0 : 0xffff0000) + mcu.register(name).address }));
  const own = <Item extends { line: number }>(item: Item): Item => ({
    ...item,
    line: Math.max(1, item.line - prelude.length),
  });
  try {
    const text = prelude.map(({ name, address }) => `.equ ${name}, ${address}\n`).join('') + source;
    const { segments, symbols, lines } = assemble(text, { mode: normal ? 'normal' : 'advanced' });
    for (const { name } of prelude) symbols.delete(name);
    const places = [...symbols].filter(([name]) => labels.has(name)).sort((a, b) => a[1] - b[1]);
    const sized = places.map(([name, address], n): ImageSymbol => {
      const segment = segments.find((each) => address >= each.address && address < each.address + each.data.length);
      const end = Math.min(
        places[n + 1]?.[1] ?? Infinity,
        segment ? segment.address + segment.data.length : address + 1,
      );
      return { name, address, kind: 'label', size: end - address };
    });
    const constants = [...symbols].flatMap(([name, address]) =>
      labels.has(name) ? [] : { name, address, absolute: true },
    );
    return { segments, symbols: new SymbolTable([...sized, ...constants]), lines: lines.map(own) };
  } catch (error) {
    throw error instanceof AssemblyError ? new AssemblyError(error.errors.map(own)) : error;
  }
}

export function errorsIn(mcu: Mcu, source: string): readonly SourceError[] {
  try {
    assembleFor(mcu, source);
    return [];
  } catch (error) {
    if (error instanceof AssemblyError) return error.errors;
    throw error;
  }
}
