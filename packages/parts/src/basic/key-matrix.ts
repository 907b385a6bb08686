import { type ComponentState, type Duration, findName, InputError, Pin, quietly } from '@h8s/bus';
import { declarePart } from '../declare';
import { checkBoolean, checkInteger, type PartOptions, type Quantity } from '../options';
import { Switches } from './switches';

/** Options of `KeyMatrix`. */
export interface KeyMatrixOptions extends PartOptions {
  /** The drive line and the sense line of each key, by its name. Any crossing can be pressed with no name too. */
  keys: Readonly<Record<string, readonly [drive: Quantity, sense: Quantity]>>;
  /** How many lines there are, up to 64 of each. Default: as many as the keys need. */
  drives?: Quantity;
  /** The same for the sense lines. */
  senses?: Quantity;
  /** Whether each key has a diode, through which only a low drive line reaches its sense line. Default false. */
  diodes?: boolean;
  /** How long a contact bounces after each move. Default 0. */
  bounce?: Duration;
  /** What the lines are called in the name of a crossing, such as `PE0-PG3`. Default: as the pins are. */
  lineNames?: { drives?: readonly string[]; senses?: readonly string[] };
}

/** Options of a `KeyMatrix` whose keys are named by a grid, or not at all. */
export interface KeyGridOptions extends Omit<KeyMatrixOptions, 'keys'> {
  /** A row of names for each drive line, as a list or as text with spaces between them. `-` is a crossing with none. */
  keys?: readonly (string | readonly (string | null)[])[];
}

const MOST_LINES = 64;

type Place = [name: string, drive: number, sense: number];

function placeGrid(rows: NonNullable<KeyGridOptions['keys']>, drives: number, senses: number): Place[] {
  if (rows.length > drives) throw new InputError(`keys: there are ${rows.length} rows for ${drives} drive lines`);
  const taken = new Set<string>();
  return rows.flatMap((row, drive) => {
    const refuse = (problem: string): never => {
      throw new InputError(`keys[${drive}]: ${problem}`);
    };
    const names = typeof row === 'string' ? row.split(/[\s,]+/).filter(Boolean) : (row ?? []);
    if (!Array.isArray(names)) refuse('expected a row of names, such as A S - F');
    if (names.length > senses) refuse(`there are ${names.length} names for ${senses} sense lines`);
    return names.flatMap((name, sense): Place[] => {
      if (name === null || name === '-') return [];
      if (typeof name !== 'string') refuse('expected a row of names, such as A S - F');
      if (taken.has(name)) refuse(`${name.slice(0, 64)} is given twice`);
      taken.add(name);
      return [[name, drive, sense]];
    });
  });
}

function placeKeys(keys: KeyMatrixOptions['keys'], drives: number, senses: number): Place[] {
  if (typeof keys !== 'object' || keys === null || Object.keys(keys).length === 0) {
    throw new InputError('keys: expected names with their places, such as { A: [0, 3] }');
  }
  const taken = new Map<string, string>();
  return Object.entries(keys).map(([name, place]) => {
    if (!Array.isArray(place) || place.length !== 2) throw new InputError(`key ${name}: expected [drive, sense]`);
    const drive = checkInteger(`the drive line of key ${name}`, place[0], 0, drives - 1);
    const sense = checkInteger(`the sense line of key ${name}`, place[1], 0, senses - 1);
    const where = `[${drive}, ${sense}]`;
    if (taken.has(where)) throw new InputError(`keys ${taken.get(where)} and ${name} are both at ${where}`);
    taken.set(where, name);
    return [name, drive, sense];
  });
}

/**
 * Named keys between the pins `DRIVE0`, `DRIVE1`… and `SENSE0`, `SENSE1`… Without diodes a closed key simply joins its
 * two wires, so it can be scanned either way round, and three keys at the corners of a rectangle show a fourth.
 */
export class KeyMatrix extends Switches {
  /** The drive lines and the sense lines, each numbered from 0. */
  override readonly pins: Readonly<Record<`DRIVE${number}` | `SENSE${number}`, Pin>>;
  private readonly keys: readonly { name: string; crossing: string; drive: Pin; sense: Pin }[];
  /** The names that its keys were given; with none, those of all its crossings. */
  readonly keyNames: readonly string[];
  private readonly drives: readonly Pin[];
  private readonly senses: readonly Pin[];
  private readonly diodes: boolean;
  /** The keys whose pins are joined at present. It follows `state.contacts`. */
  private readonly joined: number[] = [];

  constructor({
    scheduler,
    keys,
    drives,
    senses,
    diodes = false,
    bounce = 0,
    lineNames,
  }: KeyMatrixOptions | KeyGridOptions) {
    super(scheduler, bounce);
    this.diodes = checkBoolean('diodes', diodes);
    const driveCount = drives === undefined ? undefined : checkInteger('drives', drives, 1, MOST_LINES);
    const senseCount = senses === undefined ? undefined : checkInteger('senses', senses, 1, MOST_LINES);
    const most = [driveCount ?? MOST_LINES, senseCount ?? MOST_LINES] as const;
    const isGrid = keys === undefined || Array.isArray(keys);
    const places = isGrid ? placeGrid(keys ?? [], ...most) : placeKeys(keys as KeyMatrixOptions['keys'], ...most);
    if (places.length === 0 && !(driveCount && senseCount))
      throw new InputError('a matrix needs keys, or else both drives and senses');
    const needed = (axis: 1 | 2): number => Math.max(...places.map((place) => place[axis])) + 1;
    this.drives = Array.from({ length: driveCount ?? needed(1) }, () => new Pin({ onEdge: () => this.passLows() }));
    this.senses = Array.from({ length: senseCount ?? needed(2) }, () => new Pin());
    const keyAt = (drive: number, sense: number, name?: string): KeyMatrix['keys'][number] => {
      const crossing = `${lineNames?.drives?.[drive] ?? `DRIVE${drive}`}-${lineNames?.senses?.[sense] ?? `SENSE${sense}`}`;
      return { name: name ?? crossing, crossing, drive: this.drives[drive], sense: this.senses[sense] };
    };
    const named = new Set(places.map(([, drive, sense]) => drive * MOST_LINES + sense));
    // A state refers to keys by their places in this list, so those with names come first.
    this.keys = [
      ...places.map(([name, drive, sense]) => keyAt(drive, sense, name)),
      ...this.drives.flatMap((_, drive) =>
        this.senses.flatMap((_, sense) => (named.has(drive * MOST_LINES + sense) ? [] : keyAt(drive, sense))),
      ),
    ];
    this.keyNames = this.keys.slice(0, places.length || undefined).map(({ name }) => name);
    this.pins = Object.fromEntries([
      ...this.drives.map((pin, index) => [`DRIVE${index}`, pin] as const),
      ...this.senses.map((pin, index) => [`SENSE${index}`, pin] as const),
    ]);
    for (const pin of this.drives) pin.listening = false;
  }

  /** The names of the keys that are held down. */
  get pressed(): string[] {
    return this.state.contacts.filter((contact) => contact.down).map((contact) => this.keys[contact.index].name);
  }

  /** Holds a key down until `release`. */
  press(key: string): void {
    this.setSwitch(this.indexOf(key), true);
  }

  /** Lets a key go. */
  release(key: string): void {
    this.setSwitch(this.indexOf(key), false);
  }

  /** Presses a key now, and lets it go after `duration`. */
  tap(key: string, duration: Duration = '50ms'): void {
    this.setSwitch(this.indexOf(key), true, duration);
  }

  override restore(saved: ComponentState): void {
    super.restore(saved);
    if (!this.diodes) quietly(() => this.joinClosedKeys());
  }

  /** @internal */
  protected override followContacts(): void {
    if (!this.diodes) return this.joinClosedKeys();
    const { contacts } = this.state;
    for (const pin of this.drives) {
      pin.listening = contacts.some(({ index, closed }) => closed && this.keys[index].drive === pin);
    }
    this.passLows();
  }

  private indexOf(key: string): number {
    const { keyNames } = this;
    const exact = keyNames.indexOf(key);
    if (exact >= 0) return exact;
    const typed = String(key).trim().toLowerCase();
    const crossing = this.keys.findIndex((each) => each.crossing.toLowerCase() === typed);
    if (crossing >= 0 && !keyNames.some((name) => name.toLowerCase() === typed)) return crossing;
    return keyNames.indexOf(findName(String(key), keyNames, 'key'));
  }

  private joinClosedKeys(): void {
    const { joined, keys } = this;
    const { contacts } = this.state;
    for (let n = 0; n < joined.length;) {
      const index = joined[n];
      if (contacts.some((contact) => contact.closed && contact.index === index)) n++;
      else {
        joined.splice(n, 1);
        keys[index].drive.disconnect(keys[index].sense);
      }
    }
    for (const { index, closed } of contacts) {
      if (!closed || joined.includes(index)) continue;
      joined.push(index);
      keys[index].drive.connect(keys[index].sense);
    }
  }

  private passLows(): void {
    for (const sense of this.senses) {
      let low = false;
      for (const { index, closed } of this.state.contacts) {
        const key = this.keys[index];
        low ||= closed && key.sense === sense && key.drive.level === 0;
      }
      sense.drive(low ? 0 : null);
    }
  }
}

export const KEY_MATRIX_TYPE = declarePart(KeyMatrix, {
  description: 'Keys at the crossings of drive lines and sense lines.',
  pinLists: { drives: 'DRIVE', senses: 'SENSE' },
  options: { keys: 'any', diodes: 'boolean', bounce: 'duration' },
  actions: { press: { key: 'text' }, release: { key: 'text' }, tap: { key: 'text', 'duration?': 'duration' } },
  readings: { pressed: 'names' },
  fromBoard: ({ wired }) => ({ lineNames: wired }),
});
