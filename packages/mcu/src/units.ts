import {
  type Device,
  findName,
  InputError,
  type Line,
  parseInteger,
  type Pin,
  register,
  type RegisterPort,
} from '@h8s/bus';
import type { Condition, Path } from './description';
import { Storage } from './storage';
import { alternativesOf } from './tables';

const LEVEL = { LEVEL: register('The level of a line', {}) };

/** Whether some bits of a register have a value. */
export interface Comparison {
  readonly port: RegisterPort;
  readonly mask: number;
  readonly value: number;
}

/** One comparison of a condition. Each outcome leads to the next comparison, or to the answer. */
interface Term extends Comparison {
  readonly ifEqual: Term | boolean;
  readonly ifUnequal: Term | boolean;
}

/** Calls `apply` when one of some bits of a register has changed. */
interface Follower {
  readonly mask: number;
  readonly apply: () => void;
  last: number;
}

/** `record[name]`. Building a chip does this a thousand times, so the search for a near name is only the fallback. */
function pick<T>(record: Readonly<Record<string, T>>, name: string, kind: string): T {
  return record[Object.hasOwn(record, name) ? name : findName(name, Object.keys(record), kind)];
}

/** A condition of the chip's tables, bound to its registers. */
export class Test {
  constructor(
    private readonly first: Term | boolean,
    /** The bits that it looks at. */
    readonly masks: ReadonlyMap<RegisterPort, number>,
  ) {}

  /** Its comparisons, if it is no more than that they all hold. */
  get equalities(): Comparison[] | undefined {
    const all: Comparison[] = [];
    let term = this.first;
    for (; typeof term === 'object' && term.ifUnequal === false; term = term.ifEqual) all.push(term);
    return term === true ? all : undefined;
  }

  get holds(): boolean {
    let term = this.first;
    while (term !== true && term !== false)
      term = (term.port.stored & term.mask) === term.value ? term.ifEqual : term.ifUnequal;
    return term;
  }
}

/** All that follows one register. A write that changes none of their bits costs one comparison. */
class Followers {
  private readonly all: Follower[] = [];
  private mask = 0;
  private last = 0;
  private unlisten: (() => void) | undefined;

  constructor(private readonly port: RegisterPort) {}

  add(mask: number, apply: () => void): void {
    const { port } = this;
    this.all.push({ mask, apply, last: port.stored & mask });
    if (!(mask & ~this.mask)) return;
    this.mask |= mask;
    this.last = port.stored & this.mask;
    this.unlisten?.();
    this.unlisten = port.onWrite(() => (port.stored & this.mask) !== this.last && this.notifyFollowers(), this.mask);
  }

  /** Takes the register as it stands for known. */
  forget(): void {
    const { stored } = this.port;
    this.last = stored & this.mask;
    for (const follower of this.all) follower.last = stored & follower.mask;
  }

  private notifyFollowers(): void {
    const { port, all } = this;
    this.last = port.stored & this.mask;
    for (let i = 0; i < all.length; i++) {
      const follower = all[i];
      if ((port.stored & follower.mask) === follower.last) continue;
      follower.last = port.stored & follower.mask;
      follower.apply();
    }
  }
}

/** Finds what the names in a chip's tables stand for. */
export class Units {
  private readonly tests = new Map<Condition, Test>();
  private readonly followers = new Map<RegisterPort, Followers>();
  private readonly applies: (() => void)[] = [];
  /** For each line that a condition names, a register that copies it, so that a test looks at registers alone. */
  private readonly copies = new Map<Line, RegisterPort>();

  constructor(readonly all: Readonly<Record<string, Device>>) {}

  unit(name: string): Device {
    return pick(this.all, name, 'unit');
  }

  register(path: Path): RegisterPort {
    const [unit, name] = this.split(path);
    return unit.port(name);
  }

  /** The unit, register and field of `unit.register.field`. */
  field(path: Path): [unit: Device, register: string, field: string] {
    const dot = path.lastIndexOf('.');
    const { name, declaration } = this.register(path.slice(0, dot));
    const field = findName(
      path.slice(dot + 1),
      Object.keys(declaration.fields),
      `field of ${path.slice(0, dot)} named`,
    );
    return [this.split(path)[0], name, field];
  }

  pin(path: Path): Pin {
    const [{ pins }, name] = this.split(path);
    return pick(pins, name, `pin of ${path.split('.')[0]} named`);
  }

  /** A line or an interrupt request. */
  line(path: Path): Line {
    const [unit, name] = this.split(path);
    return pick({ ...unit.lines, ...unit.requests }, name, `line of ${path.split('.')[0]} named`);
  }

  test(condition: Condition): Test {
    let test = this.tests.get(condition);
    if (!test) this.tests.set(condition, (test = this.parse(condition)));
    return test;
  }

  /** Calls `apply` now, whenever one of the tests may have changed, and after a restore. */
  follow(tests: readonly (Test | undefined)[], apply: () => void): void {
    for (const test of tests) for (const [port, mask] of test?.masks ?? []) this.followersOf(port).add(mask, apply);
    this.applies.push(apply);
    apply();
  }

  /** After a restore, which changes registers with no write. */
  refresh(): void {
    for (const [line, copy] of this.copies) copy.write(Number(line.active));
    for (const followers of this.followers.values()) followers.forget();
    for (const apply of this.applies) apply();
  }

  private followersOf(port: RegisterPort): Followers {
    let followers = this.followers.get(port);
    if (!followers) this.followers.set(port, (followers = new Followers(port)));
    return followers;
  }

  private parse(condition: Condition): Test {
    if (condition === 'true' || condition === 'false') return new Test(condition === 'true', new Map());
    const alternatives = alternativesOf(condition).map((all) => all.map((text) => this.comparison(text)));
    const masks = new Map<RegisterPort, number>();
    for (const { port, mask } of alternatives.flat()) masks.set(port, (masks.get(port) ?? 0) | mask);
    // The chain is built from its end.
    let first: Term | boolean = false;
    for (const comparisons of alternatives.reverse()) {
      const failed: Term | boolean = first;
      first = true;
      for (const { port, mask, value, equal } of comparisons.reverse()) {
        first = { port, mask, value, ifEqual: equal ? first : failed, ifUnequal: equal ? failed : first };
      }
    }
    return new Test(first, masks);
  }

  private comparison(text: string): { port: RegisterPort; mask: number; value: number; equal: boolean } {
    const match = /^(\w+\.\w+)(?:\.([\w/]+))?\s*(!?=)\s*(\S+)$/.exec(text);
    if (!match) throw new InputError(`${JSON.stringify(text)} is not a condition like "system.STCR.IICE=1"`);
    const port = (match[2] ? undefined : this.copyOfLine(match[1])) ?? this.register(match[1]);
    const { fields } = port.declaration;
    const { mask, shift } = match[2]
      ? pick(fields, match[2], `field of ${match[1]} named`)
      : { mask: 0xffff, shift: 0 };
    return { port, mask, value: parseInteger(match[4]) << shift, equal: match[3] === '=' };
  }

  private copyOfLine(path: Path): RegisterPort | undefined {
    const [{ lines, registers, clock }, name] = this.split(path);
    if (!Object.hasOwn(lines, name) || Object.hasOwn(registers, name)) return undefined;
    const line = lines[name];
    if (!this.copies.has(line)) {
      const copy = new Storage({ clock }, LEVEL).port('LEVEL');
      copy.write(Number(line.active));
      line.onChange((active) => copy.write(Number(active)));
      this.copies.set(line, copy);
    }
    return this.copies.get(line);
  }

  private split(path: Path): [Device, string] {
    const dot = path.indexOf('.');
    if (dot < 0) throw new InputError(`${JSON.stringify(path)} is not a path like "frt.TCSR"`);
    return [this.unit(path.slice(0, dot)), path.slice(dot + 1)];
  }
}

/** Whether the first half of a link is a condition, and not a line. */
export const isCondition = (from: string): boolean => from.includes('=') || !from.includes('.');
