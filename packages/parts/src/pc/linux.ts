import { formatHex } from '@h8s/bus';
import { BIOS_CTR, BIOS_CTR_WITHOUT_MOUSE } from './assumptions';
import { command, type Device, deviceCommand, FROM_MOUSE, receive, STATUS, UNLOCKED, write } from './i8042-programs';
import { NO_ANSWER } from './port-bus';
import { Failure, hex, IBF, type Program, ready } from './steps';

// Bits of the command byte.
const IRQ1 = 0x01;
const IRQ12 = 0x02;
const KEYBOARD_OFF = 0x10;
const MOUSE_OFF = 0x20;

const LOOP_AS_MOUSE = 0xd3;
const DRAIN_LIMIT = 16;
/** How long the controller has to offer its next stale byte. */
const DRAIN_TIME = 250_000;

/** One step of the start-up sequence. */
export interface StartUpStep {
  name: string;
  ok: boolean;
  /** What was seen, or what went wrong. */
  detail: string;
}

function expect(what: string, got: readonly number[], ...allowed: number[][]): string {
  const seen = hex(got.map((result) => result & 0xff));
  if (allowed.some((wanted) => hex(wanted) === seen)) return seen;
  throw new Failure(`${what} gave ${seen} instead of ${allowed.map(hex).join(' or ')}`);
}

/** Gives undefined in place of a failure. */
function* attempt<Value>(program: Program<Value>): Program<Value | undefined> {
  try {
    return yield* program;
  } catch (failure) {
    if (failure instanceof Failure) return undefined;
    throw failure;
  }
}

function* drain(): Program<string> {
  yield* ready(STATUS, IBF);
  for (let count = 0; count < DRAIN_LIMIT; count++) {
    if ((yield* attempt(receive('any', DRAIN_TIME))) === undefined) return `${count} bytes`;
  }
  throw new Failure(`no controller: OBF is still 1 after ${DRAIN_LIMIT} bytes`);
}

function* readCtr(): Program<number> {
  return (yield* command([0x20]))[0] & 0xff;
}

function* identifyMouse(...rates: number[]): Program<number> {
  for (const rate of rates) yield* deviceCommand('mouse', [0xf3, rate]);
  return (yield* deviceCommand('mouse', [0xf2]))[0];
}

function* sendAll(device: Device, ...commands: number[][]): Program<string> {
  for (const values of commands) yield* deviceCommand(device, values);
  return commands.map(hex).join(', ');
}

/** What Linux's i8042, keyboard and mouse drivers do as they start, after what a BIOS does. */
export class StartUp {
  readonly steps: StartUpStep[] = [];
  mouseId = 0;
  private ctr = 0;

  constructor(
    private readonly reset: boolean,
    private readonly mouse: boolean,
  ) {}

  /** A failure ends the steps for the controller, the keyboard or the mouse, whichever it belongs to. */
  *run(): Program<number[]> {
    if (yield* this.step('drain', drain())) {
      const controller =
        (yield* this.step('BIOS command byte', this.setCtr(this.mouse ? BIOS_CTR : BIOS_CTR_WITHOUT_MOUSE, 0))) &&
        (!this.reset || (yield* this.step('controller self-test', this.selfTest()))) &&
        (yield* this.step('read command byte', this.takeCtr())) &&
        (yield* this.step('disable keyboard', this.disableKeyboard()));
      const mousePort = controller && this.mouse && (yield* this.startMousePort());
      if (controller && (yield* this.step('enable keyboard', this.setCtr(IRQ1, KEYBOARD_OFF)))) {
        yield* this.startKeyboard();
        if (mousePort) yield* this.startMouse();
      }
    }
    const failed = this.steps.filter(({ ok }) => !ok);
    if (failed.length > 0) throw new Failure(failed.map(({ name, detail }) => `${name}: ${detail}`).join('; '));
    return [];
  }

  private *step(name: string, program: Program<string>): Program<boolean> {
    try {
      this.steps.push({ name, ok: true, detail: yield* program });
      return true;
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      this.steps.push({ name, ok: false, detail: failure.message });
      return false;
    }
  }

  private *setCtr(set: number, clear: number): Program<string> {
    this.ctr = (this.ctr | set) & ~clear;
    yield* command([0x60, this.ctr]);
    return formatHex(this.ctr);
  }

  private *selfTest(): Program<string> {
    return expect('the self-test', yield* command([0xaa]), [0x55]);
  }

  private *takeCtr(): Program<string> {
    for (let reads = 0, last = NO_ANSWER; reads < 10; reads++, last = this.ctr) {
      this.ctr = yield* readCtr();
      if (this.ctr === last) return formatHex(last);
    }
    throw new Failure('no two reads of the command byte agree');
  }

  private *disableKeyboard(): Program<string> {
    const locked = !((yield* ready(STATUS, IBF)) & UNLOCKED);
    return (yield* this.setCtr(KEYBOARD_OFF, IRQ1)) + (locked ? '; warning: the key lock is on' : '');
  }

  private *startMousePort(): Program<boolean> {
    return (
      (yield* this.step('mouse loop-back', this.loopBack())) &&
      (yield* this.step('mouse port off and on', this.toggleMousePort())) &&
      (yield* this.step('IRQ12', this.testIrq12())) &&
      (yield* this.step('multiplexer probe', this.probeMultiplexer())) &&
      (yield* this.step('enable mouse port', this.setCtr(IRQ12, MOUSE_OFF)))
    );
  }

  private *loopBack(): Program<string> {
    yield* drain();
    const [echo = 0] = (yield* attempt(command([LOOP_AS_MOUSE, 0x5a]))) ?? [];
    if ((echo & 0xff) === 0x5a && (echo >> 8) & FROM_MOUSE) return formatHex(0x5a);
    return `no loop-back; the port test gave ${expect('the port test', yield* command([0xa9]), [0], [0xfa], [0xff])}`;
  }

  private *toggleMousePort(): Program<string> {
    for (const [code, wanted] of [
      [0xa7, MOUSE_OFF],
      [0xa8, 0],
    ]) {
      yield* command([code]);
      for (let tries = 1; ((yield* readCtr()) & MOUSE_OFF) !== wanted; tries++) {
        if (tries === 100) throw new Failure(`bit 5 of the command byte does not follow command ${formatHex(code)}`);
      }
    }
    return 'bit 5 of the command byte follows';
  }

  private *testIrq12(): Program<string> {
    yield* this.setCtr(IRQ12, MOUSE_OFF);
    yield* write([LOOP_AS_MOUSE, 0xa5], true);
    const echo = yield* attempt(receive('irq12', 250e6));
    yield* this.setCtr(MOUSE_OFF, IRQ12);
    if (echo !== undefined) return expect('the loop-back', [echo], [0xa5]);
    yield* drain();
    throw new Failure('IRQ12 did not come within 250 ms');
  }

  private *probeMultiplexer(): Program<string> {
    const echoes = [];
    for (const value of [0xf0, 0x56, 0xa4]) echoes.push(...((yield* attempt(command([LOOP_AS_MOUSE, value]))) ?? []));
    const [first, second, version] = echoes.map((echo) => echo & 0xff);
    const found = echoes.length === 3 && first === 0xf0 && second === 0x56 && version !== 0xa4;
    return found ? `version ${formatHex(version)}` : 'none';
  }

  private *startKeyboard(): Program<boolean> {
    return (
      (!this.reset || (yield* this.step('reset keyboard', this.resetDevice('keyboard', [0xaa])))) &&
      (yield* this.step('identify keyboard', this.identifyKeyboard())) &&
      (yield* this.step('set up keyboard', sendAll('keyboard', [0xf5], [0xed, 0], [0xf3, 0], [0xf4])))
    );
  }

  private *resetDevice(device: Device, greeting: number[]): Program<string> {
    return expect('the reset', yield* deviceCommand(device, [0xff]), greeting);
  }

  private *identifyKeyboard(): Program<string> {
    const id = yield* attempt(deviceCommand('keyboard', [0xf2]));
    if (id && id[0] !== 0xab) throw new Failure(`${hex(id)} is not the ID of a keyboard`);
    return id ? hex(id) : `no ID, but it took ${yield* sendAll('keyboard', [0xed, 0])}`;
  }

  private *startMouse(): Program<boolean> {
    return (
      (yield* this.step('identify mouse', this.findMouse())) &&
      (yield* this.step('reset mouse', this.resetDevice('mouse', [0xaa, 0]))) &&
      (yield* this.step('probe wheel', this.probeWheel())) &&
      (yield* this.step('set up mouse', sendAll('mouse', [0xf3, 100], [0xe8, 3], [0xe6], [0xf4])))
    );
  }

  private *findMouse(): Program<string> {
    const id = expect('the mouse', [yield* identifyMouse()], [0], [3], [4]);
    yield* deviceCommand('mouse', [0xf6]);
    return id;
  }

  private *probeWheel(): Program<string> {
    this.mouseId = yield* identifyMouse(200, 100, 80);
    if (this.mouseId === 3) this.mouseId = yield* identifyMouse(200, 200, 80);
    return `ID ${formatHex(this.mouseId)}`;
  }
}
