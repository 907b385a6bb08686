/** A key by its name in `@h8s/parts`, with its legend and its width in units of a letter key. */
export interface KeyCap {
  name: string;
  legend: string;
  width: number;
}

const ROWS = [
  'Escape F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 Insert Delete Home:1.3',
  'Backquote 1 2 3 4 5 6 7 8 9 0 Minus Equal Backspace:2 End',
  'Tab:1.5 Q W E R T Y U I O P BracketLeft BracketRight Backslash:1.5 PageUp',
  'CapsLock:1.75 A S D F G H J K L Semicolon Quote Enter:2.25 PageDown',
  'ShiftLeft:2.25 Z X C V B N M Comma Period Slash ShiftRight:1.75 ArrowUp ContextMenu',
  'ControlLeft:1.5 MetaLeft:1.25 AltLeft:1.25 Space:6.5 AltRight:1.25 ControlRight:1.25 ArrowLeft ArrowDown ArrowRight',
];

const LEGENDS: Record<string, string> = {
  Escape: 'Esc',
  Insert: 'Ins',
  Delete: 'Del',
  Backquote: '`',
  Minus: '-',
  Equal: '=',
  BracketLeft: '[',
  BracketRight: ']',
  Backslash: '\\',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
  CapsLock: 'Caps',
  Semicolon: ';',
  Quote: "'",
  Comma: ',',
  Period: '.',
  Slash: '/',
  ArrowUp: '↑',
  ArrowLeft: '←',
  ArrowDown: '↓',
  ArrowRight: '→',
  ContextMenu: 'Menu',
  ControlLeft: 'Ctrl',
  ControlRight: 'Ctrl',
  Space: '',
  AudioVolumeMute: 'Mute',
  AudioVolumeDown: 'Vol −',
  AudioVolumeUp: 'Vol +',
};

export const legendOf = (name: string): string =>
  Object.hasOwn(LEGENDS, name) ? LEGENDS[name] : name.replace(/(?<=^(Shift|Alt|Meta))(Left|Right)$/, '');

/** A notebook's keyboard. Each row is 16 units wide. */
export const LAYOUT: readonly KeyCap[][] = ROWS.map((row) =>
  row.split(' ').map((entry) => {
    const [name, width = 1] = entry.split(':');
    return { name, legend: legendOf(name), width: Number(width) };
  }),
);

export const LAYOUT_KEYS = LAYOUT.flat().map(({ name }) => name);

/** The name of the key that a browser's `KeyboardEvent.code` stands for. */
export const nameOfCode = (code: string): string => code.replace(/^(Key|Digit)/, '');
