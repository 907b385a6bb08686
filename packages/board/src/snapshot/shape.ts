import type { ClockState } from '@h8s/bus';
import type { BoardState } from '../board';
import { shown } from '../names';
import { damaged } from './container';

type Fields = Record<string, unknown>;
/** Checks a value beyond its type, or in place of the present one's shape. */
type Rule = (value: never, path: string) => unknown;

const DEEPEST = 32;
const PIN = { output: null, volts: null, pull: '', listening: false };
const HAZARD = { code: '', message: '', time: 0, pc: 0, symbol: null };

export const isMap = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function typeOf(value: unknown): string {
  if (value instanceof Uint8Array) return 'bytes';
  if (Array.isArray(value)) return 'a list';
  return value === null ? 'null' : isMap(value) ? 'a map' : `a ${typeof value}`;
}

function refuse(path: string, problem: string): never {
  throw damaged(`${path.slice(0, 200)} ${problem}`);
}

/** Plain data, with numbers that arithmetic on times can bear. */
export function checkPlain(value: unknown, path: string, depth = 0): void {
  if (depth > DEEPEST) refuse(path, 'is nested too deeply');
  if (typeof value === 'number') {
    if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER || Math.abs(value) === Infinity)) refuse(path, 'is out of range');
  } else if (Array.isArray(value)) for (const item of value) checkPlain(item, path, depth + 1);
  else if (isMap(value)) for (const key in value) checkPlain(value[key], `${path}.${key.slice(0, 64)}`, depth + 1);
  else if (typeof value === 'object' && value !== null && !(value instanceof Uint8Array))
    refuse(path, 'is not plain data');
}

/** With `nullable`, null may stand in for anything, as it may in a component's own state. */
export function checkShape(value: unknown, model: unknown, path: string, nullable = false): void {
  if (model === null || (value === null && nullable)) return;
  if (typeOf(value) !== typeOf(model)) refuse(path, `is ${typeOf(value)}, not ${typeOf(model)}`);
  if (!isMap(model) || !isMap(value)) return;
  for (const key in value) if (!Object.hasOwn(model, key)) refuse(path, `has an unknown field ${shown(key)}`);
  for (const key in model) {
    if (!Object.hasOwn(value, key)) refuse(path, `lacks ${key}`);
    checkShape(value[key], model[key], `${path}.${key}`, nullable);
  }
}

const whole = (value: unknown, most = Number.MAX_SAFE_INTEGER): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;

function ensure(holds: boolean, path: string): void {
  if (!holds) refuse(path, 'is out of range');
}

function each(values: Fields | unknown[], path: string, rule: Rule): void {
  for (const [key, value] of Object.entries(values)) rule(value as never, `${path}.${key}`);
}

function checkPin(pin: Fields, path: string): void {
  checkShape(pin, PIN, path);
  ensure(pin.output === null || whole(pin.output, 1), `${path}.output`);
  ensure(pin.volts === null || Number.isFinite(pin.volts), `${path}.volts`);
  ensure(['up', 'down', 'none'].includes(pin.pull as string), `${path}.pull`);
}

/** Buffers in a state keep their lengths. */
function checkLengths(value: unknown, model: unknown, path: string): void {
  if (value instanceof Uint8Array && model instanceof Uint8Array && value.length !== model.length) {
    refuse(path, `has ${value.length} bytes, not ${model.length}`);
  }
  if (isMap(value) && isMap(model)) for (const key in model) checkLengths(value[key], model[key], `${path}.${key}`);
}

/** A unit or a part, with whatever its own `save` adds. */
function checkComponent(saved: unknown, model: Fields, path: string, ownBuffers: boolean): void {
  if (!isMap(saved)) refuse(path, `is ${typeOf(saved)}, not a map`);
  const { state, parts, pins, ...rest } = model;
  checkShape(saved, { ...rest, state: null, pins: null, ...(parts !== undefined && { parts: null }) }, path);
  checkShape(saved.state ?? 0, state, `${path}.state`, true);
  if (ownBuffers) checkLengths(saved.state, state, `${path}.state`);
  checkShape(saved.pins, keysOnly(pins), `${path}.pins`);
  each(saved.pins as Fields, `${path}.pins`, checkPin);
  each(saved.timers as Fields, `${path}.timers`, (deadline: number, at) => ensure(deadline >= 0, at));
  each((saved.registers ?? {}) as Fields, `${path}.registers`, (pair: unknown[], at) =>
    ensure(pair.length === 2 && pair.every((value) => whole(value, 0xffffffff)), at),
  );
  if (parts !== undefined) checkComponents(saved.parts, parts, `${path}.parts`);
}

const keysOnly = (model: unknown): Fields => Object.fromEntries(Object.keys(model as Fields).map((key) => [key, null]));

function checkComponents(
  saved: unknown,
  models: unknown,
  path: string,
  strict: (name: string) => boolean = () => true,
): void {
  checkShape(saved, keysOnly(models), path);
  for (const [name, model] of Object.entries(models as Record<string, Fields>)) {
    checkComponent((saved as Fields)[name], model, `${path}.${name}`, strict(name));
  }
}

/** No clock counts faster than 1 GHz, and units take counts from 2 to the 53rd for "never". */
function checkClock({ hz, divider, base, origin }: ClockState, time: number, path: string): void {
  ensure(whole(hz, 1e9) && whole(divider, 1 << 16) && divider > 0 && whole(base, time) && whole(origin, time), path);
  ensure(base + (time / 1e9) * hz < 2 ** 52, path);
}

function checkChip(saved: BoardState['chips'][string], model: typeof saved, time: number, path: string): void {
  checkShape(saved, { ...model, halt: null, units: null, console: null, driven: null }, path);
  const { cpu, halt, ram, hazards, driven } = saved;
  ensure([null, 'held', 'asleep', 'faulted'].includes(halt), `${path}.halt`);
  ensure(cpu.er.length === 8 && cpu.er.every(Number.isInteger), `${path}.cpu.er`);
  for (const key of ['states', 'instructions', 'lateMaskStates'] as const)
    ensure(whole(cpu[key]), `${path}.cpu.${key}`);
  ensure(whole(cpu.pc, 0xffffff) && whole(cpu.ccr, 0xff) && whole(cpu.exr, 0xff), `${path}.cpu`);
  // More than a block for each kilobyte of the address space can only be there to slow the restore.
  ensure(ram.length <= 1 << 14, `${path}.ram`);
  each(ram, `${path}.ram`, (block, at) => checkShape(block, { address: 0, data: new Uint8Array() }, at));
  each(hazards, `${path}.hazards`, (hazard: Fields, at) => {
    checkShape(hazard, HAZARD, at);
    ensure(hazard.symbol === null || typeof hazard.symbol === 'string', `${at}.symbol`);
  });
  ensure(isMap(driven), `${path}.driven`);
  each(driven, `${path}.driven`, checkPin);
  checkComponents(saved.units, model.units, `${path}.units`);
  for (const [name, unit] of Object.entries(saved.units)) {
    each((unit as { clocks?: Fields }).clocks ?? {}, `${path}.units.${name}.clocks`, (clock, at) =>
      checkClock(clock, time, at),
    );
  }
  if (model.console) checkComponent(saved.console, { ...model.console }, `${path}.console`, true);
}

/** Checks a saved state against the board's present one. `isBuiltIn` says which parts never resize a buffer. */
export function checkState(saved: BoardState, model: BoardState, isBuiltIn: (part: string) => boolean): void {
  checkShape(saved, { time: 0, chips: keysOnly(model.chips), parts: null, script: null }, 'state');
  ensure(whole(saved.time), 'time');
  for (const name in model.chips) checkChip(saved.chips[name], model.chips[name], saved.time, name);
  checkComponents(saved.parts, model.parts, 'parts', isBuiltIn);
  if (saved.script !== null && model.script) {
    checkComponent(saved.script, { ...model.script }, 'script', true);
    checkShape(saved.script.state, model.script.state, 'script.state');
  }
}
