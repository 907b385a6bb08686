import { InputError } from '@h8s/bus';

/** The source has mistakes. The message lists them, one to a line. */
export class AssemblyError extends InputError {
  override name = 'AssemblyError';

  constructor(
    /** In order of their lines, which count from 1. */
    readonly errors: readonly { readonly line: number; readonly message: string }[],
  ) {
    super(errors.map(({ line, message }) => `line ${line}: ${message}`).join('\n'));
  }
}

/** A mistake in the statement being assembled. */
export class Mistake {
  constructor(readonly message: string) {}
}

/** A piece of the source, cut short and with control characters made harmless, for a message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `'${shown.replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}'`;
}
