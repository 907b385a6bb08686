import { writeAll } from './output';

/** By name, because a user's own chip or part brings its own copy of the class. */
export function isInputError(error: unknown): error is Error {
  return error instanceof Error && /^(Input|Assembly)Error$/.test(error.name);
}

/** Text from a user's file or firmware, made safe for a terminal. Line breaks stay. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|\p{Cf}/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

/** Writes a message to standard error. Its later lines are indented. */
export function say(message: string): void {
  writeAll(2, Buffer.from(`h8s: ${printable(message).replaceAll('\n', '\n  ')}\n`));
}
