import { findName, InputError } from '@h8s/bus';

// Each key's name, then its code in scan sets 1, 2 and 3. The names are those of a browser's KeyboardEvent.code.
const PLAIN = `
  Escape 01 76 08, 1 02 16 16, 2 03 1E 1E, 3 04 26 26, 4 05 25 25, 5 06 2E 2E, 6 07 36 36, 7 08 3D 3D, 8 09 3E 3E,
  9 0A 46 46, 0 0B 45 45, Minus 0C 4E 4E, Equal 0D 55 55, Backspace 0E 66 66, Tab 0F 0D 0D, Q 10 15 15, W 11 1D 1D,
  E 12 24 24, R 13 2D 2D, T 14 2C 2C, Y 15 35 35, U 16 3C 3C, I 17 43 43, O 18 44 44, P 19 4D 4D,
  BracketLeft 1A 54 54, BracketRight 1B 5B 5B, Enter 1C 5A 5A, ControlLeft 1D 14 11, A 1E 1C 1C, S 1F 1B 1B,
  D 20 23 23, F 21 2B 2B, G 22 34 34, H 23 33 33, J 24 3B 3B, K 25 42 42, L 26 4B 4B, Semicolon 27 4C 4C,
  Quote 28 52 52, Backquote 29 0E 0E, ShiftLeft 2A 12 12, Backslash 2B 5D 5C, Z 2C 1A 1A, X 2D 22 22, C 2E 21 21,
  V 2F 2A 2A, B 30 32 32, N 31 31 31, M 32 3A 3A, Comma 33 41 41, Period 34 49 49, Slash 35 4A 4A,
  ShiftRight 36 59 59, NumpadMultiply 37 7C 7E, AltLeft 38 11 19, Space 39 29 29, CapsLock 3A 58 14, F1 3B 05 07,
  F2 3C 06 0F, F3 3D 04 17, F4 3E 0C 1F, F5 3F 03 27, F6 40 0B 2F, F7 41 83 37, F8 42 0A 3F, F9 43 01 47,
  F10 44 09 4F, NumLock 45 77 76, ScrollLock 46 7E 5F, Numpad7 47 6C 6C, Numpad8 48 75 75, Numpad9 49 7D 7D,
  NumpadSubtract 4A 7B 84, Numpad4 4B 6B 6B, Numpad5 4C 73 73, Numpad6 4D 74 74, NumpadAdd 4E 79 7C,
  Numpad1 4F 69 69, Numpad2 50 72 72, Numpad3 51 7A 7A, Numpad0 52 70 70, NumpadDecimal 53 71 71,
  IntlBackslash 56 61 13, F11 57 78 56, F12 58 07 5E`;

// These have H'E0 before them in sets 1 and 2. A code of 00 means that set 3 lacks the key.
const EXTENDED = `
  NumpadEnter 1C 5A 79, ControlRight 1D 14 58, NumpadDivide 35 4A 77, PrintScreen 37 7C 57, AltRight 38 11 39,
  Pause 46 7E 62, Home 47 6C 6E, ArrowUp 48 75 63, PageUp 49 7D 6F, ArrowLeft 4B 6B 61, ArrowRight 4D 74 6A,
  End 4F 69 65, ArrowDown 50 72 60, PageDown 51 7A 6D, Insert 52 70 67, Delete 53 71 64, MetaLeft 5B 1F 8B,
  MetaRight 5C 27 8C, ContextMenu 5D 2F 8D, Power 5E 37 00, Sleep 5F 3F 00, WakeUp 63 5E 00,
  AudioVolumeMute 20 23 00, AudioVolumeDown 2E 21 00, AudioVolumeUp 30 32 00, MediaPlayPause 22 34 00,
  MediaStop 24 3B 00, MediaTrackPrevious 10 15 00, MediaTrackNext 19 4D 00`;

const SHORT_NAMES = `
  Esc Escape, Return Enter, Shift ShiftLeft, LeftShift ShiftLeft, RightShift ShiftRight, Ctrl ControlLeft,
  Control ControlLeft, LeftCtrl ControlLeft, RightCtrl ControlRight, Alt AltLeft, LeftAlt AltLeft, RightAlt AltRight,
  AltGr AltRight, Meta MetaLeft, Win MetaLeft, Menu ContextMenu, Up ArrowUp, Down ArrowDown, Left ArrowLeft,
  Right ArrowRight, Del Delete, Ins Insert`;

/** The characters of a US keyboard that are not letters: the key, then what it gives without and with Shift. */
const CHARACTERS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...')!@#$%^&*('].map((shifted, digit) => [digit, digit + shifted])),
  Backquote: '`~',
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Backslash: '\\|',
  Semicolon: ';:',
  Quote: `'"`,
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
  Space: ' ',
  Enter: '\n',
  Tab: '\t',
  Backspace: '\b',
  Escape: '\x1b',
};

export type ScanSet = 1 | 2 | 3;

interface Key {
  readonly codes: readonly number[];
  readonly extended: boolean;
}

const rows = (table: string): string[][] => table.split(',').map((row) => row.trim().split(' '));

const KEYS = new Map<string, Key>(
  [PLAIN, EXTENDED].flatMap((table) =>
    rows(table).map(([name, ...codes]): [string, Key] => [
      name,
      { codes: codes.map((code) => parseInt(code, 16)), extended: table === EXTENDED },
    ]),
  ),
);

const NAMES = new Map<string, string>([
  ...[...KEYS.keys()].map((name): [string, string] => [name, name]),
  ...[...KEYS.keys()]
    .filter((name) => name.length === 1)
    .map((name): [string, string] => [(name < 'A' ? 'Digit' : 'Key') + name, name]),
  ...rows(SHORT_NAMES).map(([short, name]): [string, string] => [short, name]),
  ...Object.entries(CHARACTERS).map(([name, characters]): [string, string] => [characters[0], name]),
]);

/** Keys that share their code with the numeric pad, whose meaning Shift and Num Lock would change. */
const NAVIGATION = /^(Arrow|Page|Home|End|Insert|Delete)/;

/** A key's own name, from any name that it goes by. */
export function findKey(name: string | number): string {
  return NAMES.get(String(name)) ?? NAMES.get(findName(String(name), [...NAMES.keys()], 'key'))!;
}

/** The keys that type a character on a US keyboard, in the order in which they go down. */
export function keysFor(character: string): string[] {
  if (/^[a-z]$/.test(character)) return [character.toUpperCase()];
  if (/^[A-Z]$/.test(character)) return ['ShiftLeft', character];
  for (const [name, characters] of Object.entries(CHARACTERS)) {
    if (characters.includes(character)) return characters[0] === character ? [name] : ['ShiftLeft', name];
  }
  throw new InputError(`a US keyboard cannot type ${JSON.stringify(character)}`);
}

export function set3Code(name: string): number {
  return KEYS.get(name)!.codes[2];
}

/** What else decides the bytes that a key sends. */
export interface Context {
  readonly set: ScanSet;
  readonly held: readonly string[];
  readonly numLock: boolean;
}

/** The bytes for a key that goes down, repeats or comes up. */
export function scanCode(name: string, action: 'make' | 'repeat' | 'break', { set, held, numLock }: Context): number[] {
  const down = action !== 'break';
  const bare = (code: number, make: boolean): number[] => (make ? [code] : set === 1 ? [code | 0x80] : [0xf0, code]);
  const code = (key: string, make: boolean, extended = KEYS.get(key)!.extended): number[] => [
    ...(extended ? [0xe0] : []),
    ...bare(KEYS.get(key)!.codes[set - 1], make),
  ];
  const holding = (modifier: string): string[] => held.filter((key) => key.startsWith(modifier));
  if (set === 3) return set3Code(name) ? code(name, down, false) : [];

  // Pause sends its make and its break at once. With Ctrl it is Break.
  if (name === 'Pause') {
    if (action !== 'make') return [];
    if (holding('Control').length > 0) return [...code(name, true), ...code(name, false)];
    return [true, false].flatMap((make) => [0xe1, ...code('ControlLeft', make), ...code('NumLock', make)]);
  }
  // With Alt, Print Screen is SysRq.
  if (name === 'PrintScreen' && holding('Alt').length > 0) return bare(set === 1 ? 0x54 : 0x84, down);

  // Software that knows only the numeric pad gets the right key if the keyboard wraps it in a pretended Shift.
  const shifts = holding('Shift');
  const navigation = NAVIGATION.test(name);
  let pretended: number[] = [];
  if (shifts.length === 0) {
    if (name === 'PrintScreen' ? holding('Control').length === 0 : navigation && numLock) {
      pretended = code('ShiftLeft', down, true);
    }
  } else if (name === 'NumpadDivide' || (navigation && !numLock)) {
    pretended = shifts.flatMap((shift) => code(shift, !down, true));
  }
  if (action === 'repeat') return code(name, true);
  return down ? [...pretended, ...code(name, true)] : [...code(name, false), ...pretended];
}

/** The name of the key that has a make code in a scan set. `extended` says that H'E0 came before it. */
export function keyOfScanCode(set: ScanSet, code: number, extended = false): string | undefined {
  for (const [name, key] of KEYS)
    if (code !== 0 && key.codes[set - 1] === code && (set === 3 || key.extended === extended)) return name;
  return undefined;
}
