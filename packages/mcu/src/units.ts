import { type Device, findName, InputError, type Line, parseInteger, type Pin, type RegisterPort } from '@h8s/bus';
import type { Condition, Path } from './description';

interface Term {
  readonly port: RegisterPort;
  readonly mask: number;
  readonly value: number;
  readonly equal: boolean;
}

/** `record[name]`. Building a chip does this a thousand times, so the search for a near name is only the fallback. */
function pick<T>(record: Readonly<Record<string, T>>, name: string, kind: string): T {
  return record[Object.hasOwn(record, name) ? name : findName(name, Object.keys(record), kind)];
}

/** A condition of the chip's tables, bound to its registers. */
export class Test {
  constructor(private readonly alternatives: readonly (readonly Term[])[]) {}

  get holds(): boolean {
    const { alternatives } = this;
    search: for (let i = 0; i < alternatives.length; i++) {
      const terms = alternatives[i];
      for (let j = 0; j < terms.length; j++) {
        const { port, mask, value, equal } = terms[j];
        if (((port.stored & mask) === value) !== equal) continue search;
      }
      return true;
    }
    return false;
  }

  /** Calls `listener` after each write or reset that changes one of the fields. Returns a way to start afresh. */
  watch(listener: () => void): () => void {
    const masks = new Map<RegisterPort, number>();
    for (const terms of this.alternatives)
      for (const { port, mask } of terms) masks.set(port, (masks.get(port) ?? 0) | mask);
    const resets = [...masks].map(([port, mask]) => {
      let last = port.stored & mask;
      port.onWrite(() => {
        if ((port.stored & mask) === last) return;
        last = port.stored & mask;
        listener();
      });
      return () => (last = port.stored & mask);
    });
    return () => resets.forEach((reset) => reset());
  }
}

/** Finds what the names in a chip's tables stand for. */
export class Units {
  private readonly tests = new Map<Condition, Test>();
  private readonly followers: (() => void)[] = [];

  constructor(readonly all: Readonly<Record<string, Device>>) {}

  unit(name: string): Device {
    return pick(this.all, name, 'unit');
  }

  register(path: Path): RegisterPort {
    const [unit, name] = this.split(path);
    return unit.port(name);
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
    if (!test) {
      test = new Test(condition.split('|').map((all) => all.split('&').map((term) => this.term(term.trim()))));
      this.tests.set(condition, test);
    }
    return test;
  }

  /** Calls `apply` now, whenever one of the tests may have changed, and after a restore. */
  follow(tests: readonly (Test | undefined)[], apply: () => void): void {
    const resets = tests.flatMap((test) => test?.watch(apply) ?? []);
    this.followers.push(...resets, apply);
    apply();
  }

  /** After a restore, which changes registers with no write. */
  refresh(): void {
    for (const follower of this.followers) follower();
  }

  private term(text: string): Term {
    const match = /^(\w+\.\w+)(?:\.([\w/]+))?\s*(!?=)\s*(\S+)$/.exec(text);
    if (!match) throw new InputError(`${JSON.stringify(text)} is not a condition like "system.STCR.IICE=1"`);
    const port = this.register(match[1]);
    const { fields } = port.declaration;
    const { mask, shift } = match[2]
      ? pick(fields, match[2], `field of ${match[1]} named`)
      : { mask: 0xffff, shift: 0 };
    return { port, mask, value: parseInteger(match[4]) << shift, equal: match[3] === '=' };
  }

  private split(path: Path): [Device, string] {
    const dot = path.indexOf('.');
    if (dot < 0) throw new InputError(`${JSON.stringify(path)} is not a path like "frt.TCSR"`);
    return [this.unit(path.slice(0, dot)), path.slice(dot + 1)];
  }
}
