/**
 * Why a device is initialised, strongest first. `reset` is the RES pin, the watchdog and hardware standby; `standby`
 * is any other mode that stops the device's clock; `module-stop` is its own stop bit.
 */
export type ResetKind = 'power-on' | 'reset' | 'standby' | 'module-stop';

/** How software reaches a field. The last two are "read 1, then write 0" and "read 0, then write 1". */
export type Access = 'read-write' | 'read-only' | 'write-only' | 'clear-after-read' | 'set-after-read';

export interface FieldDeclaration {
  readonly shift: number;
  readonly width: number;
  readonly access: Access;
  /** In place within the register. */
  readonly mask: number;
  /** What its values mean, if it chooses between things. `named` gives it these. */
  readonly values?: ValueNames;
  /** What they mean instead while `when` is 1, which is a one-bit field or a line of the same device. */
  readonly alternative?: { readonly when: string; readonly values: ValueNames };
}

/** The name of each value of a field, from 0 up. A value with no name is reserved. */
export type ValueNames<Name extends string = string> = readonly (Name | undefined)[];

/** A field whose values have names. */
export interface NamedField<Name extends string = string> extends FieldDeclaration {
  readonly values: ValueNames<Name>;
  /** The value that has each name. Of several with one name, it is the lowest. */
  readonly codes: Readonly<Record<Name, number>>;
}

export type FieldDeclarations = Readonly<Record<string, FieldDeclaration>>;

export interface RegisterOptions {
  /** Default 8. */
  width?: 8 | 16;
  /** Default 0. Bits outside the fields keep this value, unless they are `spare`. */
  reset?: number;
  /** The weakest kind of reset that initialises it. Default `reset`; `power-on` suits a value left undefined. */
  clearedBy?: ResetKind;
  /** For a register with no fields: how all of it is reached. Default `read-write`. */
  access?: Access;
  /** Reserved bits that keep what is written, though the manual says to leave them at their reset value. */
  spare?: number;
  /** For a 16-bit register: whether a byte write changes that byte, which is the default, or is ignored. */
  byteWrites?: 'merged' | 'ignored';
}

export interface RegisterDeclaration<Fields extends FieldDeclarations = FieldDeclarations> extends Readonly<
  Required<Omit<RegisterOptions, 'access'>>
> {
  /** Its name in the manual, in words. */
  readonly title: string;
  readonly fields: Fields;
  /** The bits under each access rule. */
  readonly masks: Readonly<Record<Access, number>>;
  readonly readable: boolean;
  readonly writable: boolean;
}

export type RegisterDeclarations = Readonly<Record<string, RegisterDeclaration>>;

/** Bits `high` down to `low`. */
export function bits(high: number, low: number, access: Access = 'read-write'): FieldDeclaration {
  const width = high - low + 1;
  return { shift: low, width, access, mask: ((1 << width) - 1) << low };
}

export function bit(position: number, access: Access = 'read-write'): FieldDeclaration {
  return bits(position, position, access);
}

/** A flag that hardware sets, and software clears by reading it as 1 and then writing 0. */
export function flag(position: number): FieldDeclaration {
  return bit(position, 'clear-after-read');
}

/**
 * Gives names to the values of a field, for its device's code and for traces, headers and debuggers. `names` lists them
 * from 0 up, or maps each to its value.
 */
export function named<const Name extends string>(
  field: FieldDeclaration,
  names: ValueNames<Name> | Readonly<Record<Name, number>>,
  alternative?: FieldDeclaration['alternative'],
): NamedField<Name> {
  const size = 1 << field.width;
  const isList = Array.isArray(names);
  const fits = isList ? names.length <= size : Object.values(names).every((code) => code === (code & (size - 1)));
  if (!fits || (alternative && alternative.values.length > size)) {
    const given = isList ? names : Object.keys(names);
    throw new RangeError(`a field of ${field.width} bits cannot have the values ${given.join(', ')}`);
  }
  // Every start makes hundreds of these, so the loops are plain.
  const values: (Name | undefined)[] = isList ? names.slice() : [];
  const codes = {} as Record<Name, number>;
  if (isList) {
    for (let code = names.length - 1; code >= 0; code--)
      if (names[code] !== undefined) codes[names[code] as Name] = code;
  } else {
    for (const [name, code] of Object.entries<number>(names as Record<Name, number>)) values[code] = name as Name;
    Object.assign(codes, names);
  }
  return { ...field, values: Array.from(values), codes, alternative };
}

/** The name of a divided clock, such as `φ/8`. */
export function clockName(divider: number): string {
  return divider === 1 ? 'φ' : `φ/${divider}`;
}

/** Declares a register. Give `{}` as the fields of one that holds a single number. */
export function register<Fields extends FieldDeclarations>(
  title: string,
  fields: Fields,
  options: RegisterOptions = {},
): RegisterDeclaration<Fields> {
  const { width = 8, reset = 0, clearedBy = 'reset', spare = 0, byteWrites = 'merged' } = options;
  const masks = { 'read-write': spare, 'read-only': 0, 'write-only': 0, 'clear-after-read': 0, 'set-after-read': 0 };
  const parts = Object.values(fields);
  if (parts.length === 0 && spare === 0) parts.push(bits(width - 1, 0, options.access));
  let taken = spare;
  for (const { access, mask } of parts) {
    if (mask & taken || mask >> width) throw new Error(`${title}: its fields overlap or do not fit`);
    taken |= mask;
    masks[access] |= mask;
  }
  const readable = taken !== masks['write-only'] || parts.length === 0;
  const writable = taken !== masks['read-only'];
  return { title, fields, masks, readable, writable, width, reset, clearedBy, spare, byteWrites };
}
