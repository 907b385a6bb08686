import { errorAt } from './entry';
import { BOARD_LIMITS } from './limits';

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

function encodingOf([first, second]: Uint8Array): string {
  // With no byte-order mark, YAML tells UTF-16 by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'utf-8';
}

/** The text of a file as editors save it, with plain line feeds. */
export function decodeText(file: string, source: string | Uint8Array): string {
  if (source.length > BOARD_LIMITS.bytes) {
    throw errorAt(file, undefined, `a board file is at most ${BOARD_LIMITS.bytes >> 10} KB`);
  }
  const decoded = typeof source === 'string' ? source : new TextDecoder(encodingOf(source)).decode(source);
  // Control-Z ends a file that DOS has copied.
  // eslint-disable-next-line no-control-regex
  const text = decoded.replace(/^\uFEFF+|\x1a$/g, '').replace(/\r\r\n|\r\n?/g, '\n');
  // No pattern here may backtrack over a line more than once.
  const refuse = (pattern: RegExp, message: string): void => {
    const index = text.search(pattern);
    if (index >= 0) throw errorAt(file, lineAt(text, index), message);
  };
  refuse(/[^\P{Cc}\n\t]/u, 'a board file is YAML or JSON text, and this has a control character; save it as UTF-8');
  // Bytes of an old code page do no harm in a comment.
  refuse(/^[^#\n]*\uFFFD|["'][^"'\n\uFFFD]*\uFFFD[^"'\n]*["']/m, 'this line is not UTF-8; save the file as UTF-8');
  refuse(/^ *[\u00A0\u2000-\u200B\u202F\u3000]/m, 'this line is indented with a special space; use plain spaces');
  refuse(/^[^:#\n]*:[\u00A0\u202F\u3000]/m, 'a special space follows the colon on this line; use a plain space');
  refuse(/^[ \t]*\/\//m, 'a comment begins with #, not with //');
  return text;
}
