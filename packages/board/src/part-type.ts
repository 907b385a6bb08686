import { type Component, InputError } from '@h8s/bus';
import type { Mcu } from '@h8s/mcu';
import type * as parts from '@h8s/parts';
import type { Action, Arguments, Kind, Reading } from '@h8s/parts';
import { convert } from './kinds';
import { requireName } from './names';

export type { Action, Arguments, Outcome, Reading, Stream } from '@h8s/parts';

/** What a part is made with, beside its options. */
export type PartContext = parts.PartContext<Mcu>;

/** All that a board file, a script or a recorded input can do with one type of part. */
export type PartType<Part extends Component = Component> = parts.PartType<Part, Mcu>;

/** Part types by the names that files give as `type`. */
export type PartTypes = Readonly<Record<string, PartType>>;

type Actions = Readonly<Record<string, Arguments | Action<never>>>;

export const argumentNames = (args: Arguments): string[] => Object.keys(args).map((name) => name.replace(/\?$/, ''));

/** One of the declared actions, in its long form. Nothing else of the receiver can be reached. */
export function findAction(actions: Actions = {}, typed: string, owner: string): Action<unknown> & { name: string } {
  const name = requireName(String(typed), Object.keys(actions), `action of ${owner} named`);
  const declared = actions[name];
  if (typeof declared.run === 'function') return { ...(declared as Action<unknown>), name };
  const run = (receiver: Record<string, unknown>, ...args: unknown[]): unknown => {
    const method = receiver[name];
    if (typeof method !== 'function')
      throw new InputError(`${owner} declares the action ${name}, but has no such method`);
    return method.apply(receiver, args);
  };
  return { name, args: declared as Arguments, run };
}

/** Gives the function that checks an action's arguments, and converts each to its kind. */
export function argumentCheck({
  name,
  args,
}: {
  name: string;
  args: Arguments;
}): (values: readonly unknown[]) => unknown[] {
  const names = argumentNames(args);
  const declared = Object.entries(args).map(([key, kind]) => ({ kind, optional: key.endsWith('?') }));
  return (values) => {
    if (!Array.isArray(values)) throw new InputError(`the arguments of ${name} must be a list`);
    if (values.length > names.length) {
      throw new InputError(`${name} takes ${names.length === 0 ? 'no arguments' : `only ${names.join(', ')}`}`);
    }
    return declared.map(({ kind, optional }, n) => {
      const absent = values[n] === undefined || values[n] === null;
      if (absent && !optional) throw new InputError(`${name} needs its ${names[n]}`);
      return absent ? undefined : convert(names[n], kind, values[n]);
    });
  };
}

export function readingOf(name: string, declared: Kind | Reading<Component>): Reading<Component> {
  if (typeof declared === 'object' && 'read' in declared) return declared;
  return { kind: declared, read: (part) => Reflect.get(part, name) };
}
