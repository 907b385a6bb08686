import type { Input } from '@h8s/board';
import { EC, EVENT } from '../ec';
import type { Notebook } from '../notebook';
import { MATRIX_KEYS, PS2_KEYS } from '../traffic';

type Key = (typeof MATRIX_KEYS)[number] | (typeof PS2_KEYS)[number];

/** Scan code set 1, with H'E0 in the upper byte of an extended key. */
// prettier-ignore
const SET_1: Record<Key, number> = {
  Q: 0x10, W: 0x11, E: 0x12, A: 0x1e, S: 0x1f, Z: 0x2c, 1: 0x02, Space: 0x39, ShiftLeft: 0x2a, F7: 0x41,
  ArrowUp: 0xe048, Delete: 0xe053, O: 0x18, P: 0x19, K: 0x25, L: 0x26, M: 0x32, 0: 0x0b, Enter: 0x1c,
  ShiftRight: 0x36, ControlRight: 0xe01d, NumpadEnter: 0xe01c,
};
const BREAK = 0x80;
const BUTTONS: Record<string, number> = { left: 1, right: 2, middle: 4 };

interface Pointer {
  x: number;
  y: number;
  buttons: number;
}

/**
 * Works out from a board's inputs alone what the host must receive, and throws as soon as it receives anything else.
 * It keeps only what is still owed.
 */
export class Ledger {
  /** How much has been checked. */
  readonly checked = { scanCodes: 0, mousePackets: 0, ecReads: 0, lidEvents: 0 };
  private readonly codes = { matrix: [] as number[], keyboard: [] as number[] };
  private prefix = 0;
  /** Where the hand is, the places it has passed that the host has yet to hear of, and where the host has it. */
  private hand: Pointer = { x: 0, y: 0, buttons: 0 };
  private readonly path: Pointer[] = [];
  private pointer = this.hand;
  private packet: number[] = [];
  /** For each EC operation under way, a check of what it gives. */
  private readonly operations: ((byte: number) => void)[] = [];
  private readonly scratch = new Uint8Array(256);
  /** For each polled reading, the last that the host saw and those that were true since. */
  private readonly readings: Record<number, number[]>;
  private lidMoves = 0;
  private capsLock = false;

  /** Start it once the host's start-up sequence has given the mouse its four-byte packets. */
  constructor(private readonly board: Notebook) {
    const { host, sensor, battery } = board.parts;
    this.readings = { [EC.temperature]: [sensor.temperature], [EC.batteryCharge]: [Math.round(battery.charge)] };
    board.onInput((input) => this.enter(input));
    host.i8042.onByte(({ byte, from, irq, reply }) => {
      if (reply) return;
      this.check(irq === (from === 'mouse' ? 12 : 1), `a ${from} byte came with IRQ ${irq}`);
      if (from === 'mouse') this.mouseByte(byte);
      else this.keyboardByte(byte);
    });
    for (const driver of [host.i8042, host.ec]) driver.onResult(({ error }) => this.check(!error, error!));
    host.ec.onResult(({ bytes }) => this.operations.shift()?.(bytes[0]));
    host.ec.onEvent((event) => {
      if (event === EVENT.lid) this.check(++this.checked.lidEvents <= this.lidMoves, 'a lid event came from nowhere');
    });
  }

  /** What the host has yet to receive, in words. */
  get owed(): string[] {
    const { host, keyboard, capsLockLed } = this.board.parts;
    const debts = {
      'scan codes from the matrix': this.codes.matrix.length > 0,
      'scan codes from the PS/2 keyboard': this.codes.keyboard.length > 0,
      'mouse packets': this.path.length > 0,
      'ends of EC operations': this.operations.length > 0,
      'lid events': this.checked.lidEvents < this.lidMoves,
      'Caps Lock on both keyboards': capsLockLed.lit !== this.capsLock || keyboard.leds.capsLock !== this.capsLock,
      'the latest readings': Object.entries(this.readings).some(([at, values]) => host.ec.read(+at) !== values.at(-1)),
    };
    return Object.entries(debts).flatMap(([what, owing]) => (owing ? [what] : []));
  }

  private check(holds: boolean, complaint: string): void {
    if (!holds) throw new Error(`at ${this.board.scheduler.now / 1e9} s, ${complaint}`);
  }

  private enter({ target, action, args }: Input): void {
    const [first, second] = args as number[];
    const moves = action === 'press' || action === 'release';
    if ((target === 'matrix' || target === 'keyboard') && moves) {
      this.codes[target].push(SET_1[args[0] as Key] | (action === 'release' ? BREAK : 0));
    } else if (target === 'mouse' && (moves || action === 'move')) {
      const { x, y, buttons } = this.hand;
      this.hand = moves ? { x, y, buttons: buttons ^ BUTTONS[first] } : { x: x + first, y: y + second, buttons };
      this.path.push(this.hand);
    } else if (target === 'lid') this.lidMoves++;
    else if (action === 'setTemperature') this.readings[EC.temperature].push(first);
    else if (action === 'setCharge') this.readings[EC.batteryCharge].push(first);
    else if (action === 'keyboardCommand') this.capsLock = (args[0] as number[])[1] === 4;
    else if (action === 'ecBurst') this.operations.push(() => {});
    else if (action === 'ecWrite') this.operations.push(() => (this.scratch[first] = second));
    else if (action === 'ecRead') this.operations.push((byte) => this.ecByte(first, byte));
  }

  private keyboardByte(byte: number): void {
    const code = (this.prefix << 8) | byte;
    this.prefix = byte === 0xe0 ? byte : 0;
    if (code === 0xe0) return;
    const source = MATRIX_KEYS.some((key) => SET_1[key] === (code & ~BREAK)) ? 'matrix' : 'keyboard';
    const due = this.codes[source].shift();
    this.check(code === due, `the ${source} gave ${code.toString(16)} instead of ${due?.toString(16) ?? 'nothing'}`);
    this.checked.scanCodes++;
  }

  /** A mouse may join several moves in one packet, but not two changes of its buttons. */
  private mouseByte(byte: number): void {
    if (this.packet.push(byte) < 4) return;
    const [head, right, up, wheel] = this.packet;
    const x = this.pointer.x + right - (head & 0x10 ? 256 : 0);
    const y = this.pointer.y + up - (head & 0x20 ? 256 : 0);
    const buttons = head & 7;
    const passed = this.path.splice(0, this.path.findIndex((at) => at.x === x && at.buttons === buttons) + 1);
    const fits = passed.at(-1)?.y === y && passed.every((at) => at.buttons === buttons) && wheel === 0;
    this.check(fits, `the mouse packet [${this.packet}] leads nowhere that the mouse has been`);
    this.pointer = { x, y, buttons };
    this.packet = [];
    this.checked.mousePackets++;
  }

  private ecByte(address: number, byte: number): void {
    const possible = this.readings[address] ?? [this.scratch[address]];
    this.check(possible.includes(byte), `EC address ${address} gave ${byte} instead of ${possible.join(' or ')}`);
    possible.splice(0, possible.indexOf(byte));
    this.checked.ecReads++;
  }
}
