import { type ComponentState, InputError } from '@h8s/bus';
import { Board } from '../board';
import { CHIP_ACTIONS } from '../chip-inputs';
import { crc32 } from '../crc32';
import type { BoardDefinition } from '../definition';
import { Entry } from '../file/entry';
import { CHECK_FIELDS, keysOf, STEP_FIELDS, VERBS } from '../file/format';
import { isBuiltIn, type Maker } from '../file/parts';
import { createPinCheck } from '../held-pins';
import { ruleOf } from '../kinds';
import { requireName, shown, splitName } from '../names';
import { argumentNames, type Arguments, argumentCheck, findAction, type PartType, type PartTypes } from '../part-type';
import { bytesOf, locateBytes, locateNumber } from '../variables';
import { compileCheck, packBytes, showPacked } from './checks';
import { KEPT, Script } from './script';
import type { Source, Step } from './steps';
import { findSubject, ownerOf } from './subjects';

type Fields = Partial<Record<keyof typeof STEP_FIELDS, Entry>>;

/** A step may fall inside an instruction, where the CPU's own registers cannot be changed. */
export const SCRIPT_CHIP_ACTIONS = { send: CHIP_ACTIONS.send, reset: CHIP_ACTIONS.reset };

const EXPECTATION_TIME = 1e9;
const OPERATION_TIME = 30e9;
const CHECKS = keysOf(CHECK_FIELDS);

function allowOnly(fields: Fields, keys: readonly string[], what: string): void {
  for (const [key, entry] of Object.entries(fields)) {
    if (keys.includes(key)) continue;
    entry.fail(
      Object.hasOwn(VERBS, key)
        ? `${key} needs a step of its own: begin its line with a dash`
        : `${key} does not go with ${what}`,
    );
  }
}

/** Arguments come by name, in order, or as the first alone. */
function argumentsOf(name: string, args: Arguments, entry: Entry): unknown[] {
  const [first] = Object.values(args);
  if (entry.value === null) return [];
  if (entry.value instanceof Map && first !== 'any') {
    const names = argumentNames(args);
    const fields = entry.fields(name, names);
    return names.map((argument) => fields[argument]?.plain);
  }
  const isList = first !== undefined && ruleOf(first).list;
  return Array.isArray(entry.value) && !isList ? (entry.plain as unknown[]) : [entry.plain];
}

class Compiler {
  private readonly definition: BoardDefinition;
  private spareBoard: Board | undefined;
  private readonly spareParts = new Map<string, { part: Board['parts'][string]; fresh: ComponentState }>();

  constructor(
    private readonly board: Board,
    private readonly types: PartTypes,
    private readonly makers: ReadonlyMap<string, Maker>,
  ) {
    this.definition = board.definition;
  }

  step(entry: Entry): Step {
    const { file, line, value } = entry;
    if (typeof value === 'string' && /^[\w-]+\.[\w-]+$/.test(value))
      return this.action(value, new Entry(file, line, null), {});
    const pairs = entry.map('a step');
    const actions = pairs.filter(([key]) => key.includes('.') && !key.includes(':'));
    const rest = new Entry(file, line, new Map(pairs.filter((pair) => !actions.includes(pair))));
    const fields = rest.fields('a step', keysOf(STEP_FIELDS));
    actions[1]?.[1].fail(`${shown(actions[1][0])} needs a step of its own: begin its line with a dash`);
    if (actions.length > 0) return this.action(...actions[0], fields);
    const verb = (Object.keys(fields) as (keyof typeof VERBS)[]).find((key) => Object.hasOwn(VERBS, key));
    if (!verb) entry.fail(`a step needs one of ${keysOf(VERBS).join(', ')}, or an action such as keyboard.tap`);
    const field = fields[verb]!;
    if (verb === 'expect') return this.expectation(field, fields);
    if (verb === 'set') return this.settings(field, fields);
    allowOnly(fields, [verb], verb);
    if (verb === 'send') return this.action(`${Object.keys(this.board.chips)[0]}.send`, field, {});
    return verb === 'note'
      ? { line, verb, text: field.as(verb, 'text') }
      : { line, verb, time: field.as(verb, 'duration') };
  }

  private readonly typeOf = (part: string): PartType => this.types[this.definition.parts[part].type!];

  private action(name: string, entry: Entry, fields: Fields): Step {
    const { board } = this;
    const { line } = entry;
    const [first, typed] = splitName(name);
    const target = requireName(first, [...Object.keys(board.chips), ...Object.keys(board.parts)], 'chip or part');
    const isChip = Object.hasOwn(board.chips, target);
    const action = findAction(isChip ? SCRIPT_CHIP_ACTIONS : this.typeOf(target).actions, typed!, target);
    const args = argumentCheck(action)(argumentsOf(action.name, action.args, entry));
    const run = board.prepare({ target, action: action.name, args });
    if (!isChip) this.tryOnSparePart(target, (part) => action.run(part, ...args));
    else if (action.name === 'send') void board.chips[target].console;
    const key = `${target}.${action.name}`;
    const { onEnd, gives, repeatable = false } = action;
    allowOnly(fields, onEnd ? ['within', ...(gives ? CHECKS : [])] : [], key);
    if (!onEnd) return { line, verb: 'do', run };
    const check = gives && compileCheck(key, gives, fields);
    const within =
      fields.within?.as<number>('within', 'duration') ?? (check && repeatable ? EXPECTATION_TIME : OPERATION_TIME);
    const what = typeof entry.value === 'string' ? `${key} ${entry.value.slice(0, 64)}` : key;
    const part = board.parts[target];
    return {
      line,
      verb: 'operation',
      what,
      within,
      run,
      key,
      listen: (listener) => onEnd(part, listener),
      check,
      repeatable,
      explain: () => action.explain?.(part) ?? [],
    };
  }

  /** Tries an action on a spare part, so that a wrong key or range is found now and not minutes into the run. */
  private tryOnSparePart(name: string, act: (part: Board['parts'][string]) => void): void {
    // A user's part might do more than change its own state.
    if (!isBuiltIn(this.typeOf(name))) return;
    if (!this.spareParts.has(name)) {
      const stage = (this.spareBoard ??= new Board());
      const chip = (typed?: string): Board['mcu'] => {
        const names = Object.keys(this.board.chips);
        const own = typed === undefined ? names[0] : requireName(typed, names, 'chip');
        return stage.chips[own] ?? stage.addChip(own, this.board.chips[own].chip);
      };
      const part = this.makers.get(name)!({ scheduler: stage.scheduler, chip });
      this.spareParts.set(name, { part, fresh: part.save() });
    }
    const { part, fresh } = this.spareParts.get(name)!;
    act(part);
    part.restore(fresh);
  }

  private settings(field: Entry, fields: Fields): Step {
    allowOnly(fields, ['set', 'size'], 'set');
    const size = fields.size?.as<number>('size', 'integer');
    const checkPin = createPinCheck(this.board);
    const runs = field.map('set').map(([name, entry]) => entry.guard(() => this.setting(name, entry, size, checkPin)));
    return { line: field.line, verb: 'do', run: () => runs.forEach((run) => run()) };
  }

  private setting(
    name: string,
    entry: Entry,
    size: number | undefined,
    checkPin: ReturnType<typeof createPinCheck>,
  ): () => unknown {
    const { board } = this;
    const [target, own] = ownerOf(board, name);
    if (!Object.hasOwn(board.chips, target))
      throw new InputError(`${target} is a part, so it is changed by its actions and not by set`);
    const mcu = board.chips[target];
    const [first, rest] = splitName(own);
    if (rest === undefined) {
      checkPin(name.includes('.') ? `${target}.${own}` : own, entry.as(name, 'text'));
      return board.prepare({ target, action: 'setPin', args: [own, entry.plain] });
    }
    if (requireName(first, ['symbol', 'register'], 'kind of setting') === 'register') {
      const value = entry.as<number>(name, 'integer');
      bytesOf(value, mcu.register(rest).port.declaration.width / 8);
      return board.prepare({ target, action: 'writeRegister', args: [rest, value] });
    }
    if (Array.isArray(entry.value))
      return board.prepare({ target, action: 'poke', args: [locateBytes(mcu, rest, entry.value.length), entry.plain] });
    const place = locateNumber(mcu, rest, size);
    return board.prepare({
      target,
      action: 'poke',
      args: [place.address, bytesOf(entry.as(name, 'integer'), place.size)],
    });
  }

  private expectation(field: Entry, fields: Fields): Step {
    const { line } = field;
    if (field.value instanceof Map) field.fail('write an expectation like { expect: fan.speed, above: 3000 }');
    const name = field.as<string>('expect', 'text');
    allowOnly(
      fields,
      ['expect', 'within', ...CHECKS, ...(/(^|\.)symbol\./i.test(name) ? ['size', 'signed'] : [])],
      name,
    );
    const within = fields.within?.as<number>('within', 'duration') ?? EXPECTATION_TIME;
    const compared = (fields.is ?? fields.not)?.value;
    const subject = findSubject(this.board, this.typeOf, name, {
      size: fields.size?.as('size', 'integer'),
      signed: fields.signed?.as('signed', 'boolean'),
      length: Array.isArray(compared) ? compared.length : undefined,
    });
    if ('source' in subject) return { line, within, ...streamExpectation(name, subject.source, field, fields) };
    const check =
      compileCheck(name, subject.kind, fields) ??
      field.fail(`say what ${name} should be, with is, not, above, below or contains`);
    return { line, verb: 'value', what: name, within, read: subject.read, check, pin: subject.pin };
  }
}

function streamExpectation(
  name: string,
  source: Source,
  field: Entry,
  fields: Fields,
): Omit<Extract<Step, { verb: 'stream' }>, 'line' | 'within'> {
  const key = fields.is ? 'is' : 'contains';
  allowOnly(fields, ['expect', 'within', key], fields[key] ? `${name} and ${key}` : `${name}; use is or contains`);
  const entry = fields[key] ?? field.fail(`say what ${name} should bring, with is or contains`);
  const data = entry.as<string | number[]>(key, source.text ? 'data' : 'bytes');
  const bytes = packBytes(typeof data === 'string' ? new TextEncoder().encode(data) : data);
  if (bytes.length > KEPT) entry.fail(`at most ${KEPT} bytes can be expected at once`);
  if (bytes === '' && key === 'contains') entry.fail('contains needs something to look for');
  const what = `${name} to ${key === 'is' ? 'bring' : 'contain'} ${showPacked(bytes, source.text)}`;
  return { verb: 'stream', what, source, bytes, exact: key === 'is' };
}

/** Checks every step against the board, and gives the script that plays them. */
export function compileScript(
  board: Board,
  types: PartTypes,
  makers: ReadonlyMap<string, Maker>,
  entries: Entry[],
): Script {
  const compiler = new Compiler(board, types, makers);
  const steps = entries.map((entry) => entry.guard(() => compiler.step(entry)));
  const fingerprint = crc32(new TextEncoder().encode(JSON.stringify(entries.map((entry) => entry.plain))));
  return new Script(
    board,
    entries.map(({ file }) => file),
    steps,
    fingerprint,
  );
}
