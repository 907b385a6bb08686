import { Device, type DeviceOptions, type Level, Line, Pin } from '@h8s/bus';
import { PARITY_FALL } from './assumptions';
import { HAZARDS } from './hazards';
import { REGISTERS } from './registers';

const { KBIOE, KCLKI, KDI } = REGISTERS.KBCRH.fields;

/** Falls of KCLK, counted from 1 at the start bit. */
const KB0_FALL = 2;
const KB7_FALL = 9;
const STOP_FALL = 11;

interface State {
  /** The internal KCLK, which is fixed at 1 while KBIOE is 0 (manual 14.5.1). */
  kclk: Level;
  /** The automatic I/O inhibit. */
  inhibit: boolean;
  /** When KBIOE was set, in nanoseconds; -1 once firmware may be making falls of its own. */
  enabledAt: number;
}

function hasOddParity(value: number): boolean {
  const nibble = (value ^ (value >> 4) ^ (value >> 8)) & 15;
  return ((0x6996 >> nibble) & 1) === 1;
}

/**
 * One channel of the keyboard buffer controller. It receives PS/2 frames; firmware transmits them bit by bit.
 *
 *     KCLK <--> | KBC | --> KBI
 *       KD <--> |     |
 */
export class Kbc extends Device<typeof REGISTERS, State, typeof HAZARDS> {
  /** The clock and data lines, both open-drain. */
  override readonly pins = { KCLK: new Pin({ onEdge: () => this.update() }), KD: new Pin() };
  override readonly requests = { KBI: new Line() };

  constructor(options: DeviceOptions) {
    super(options, { registers: REGISTERS, state: { kclk: 1, inhibit: false, enabledAt: -1 }, hazards: HAZARDS });
    const { KCLK, KD } = this.pins;
    this.on('KBCRH', {
      value: (stored) => {
        if (!(stored & KBIOE.mask)) return stored;
        return stored & ~(KCLK.level ? 0 : KCLKI.mask) & ~(KD.level ? 0 : KDI.mask);
      },
      write: (written, previous) => {
        if (written & ~previous & KBIOE.mask) this.state.enabledAt = this.clock.now;
      },
      steadyUntil: () => (KD.steady || !this.reg.KBCRH.KBIOE ? Infinity : 0),
    });
    this.on('KBCRL', { write: () => (this.state.enabledAt = -1) });
    this.on('KBBR', {
      read: () => {
        if (!this.reg.KBCRH.KBF) this.hazard('kbc-read-before-full');
      },
      steadyUntil: () => Infinity,
    });
    this.update();
  }

  protected override update(): void {
    const { state } = this;
    const { KBCRH, KBCRL, KBBR } = this.reg;
    const { KCLK, KD } = this.pins;
    if (!KBCRH.KBIOE) KBCRH.KBF = KBCRH.PER = KBCRH.KBS = KBCRL.RXCR = KBBR.value = 0;
    if (!KBCRL.KBE) KBCRL.RXCR = 0;
    if (!KBCRH.KBF || !KBCRH.KBFSEL) state.inhibit = false;
    KCLK.listening = KBCRH.KBIOE === 1;

    const kclk = KBCRH.KBIOE ? KCLK.level : 1;
    const fell = kclk < state.kclk;
    state.kclk = kclk;
    if (fell && this.clock.hz !== 0) this.fall();

    // Data goes first, so that a device that sees the clock released finds the start bit in place.
    KD.drive(KBCRH.KBIOE && !KBCRL.KDO ? 0 : null);
    KCLK.drive(KBCRH.KBIOE && (!KBCRL.KCLKO || state.inhibit) ? 0 : null);
    this.requests.KBI.set((KBCRH.KBF & KBCRH.KBIE) === 1);
  }

  private fall(): void {
    const { KBCRH, KBCRL } = this.reg;
    if (KBCRH.KBFSEL && !KBCRL.KBE) return;
    if (this.clock.now === this.state.enabledAt) this.hazard('kbc-enabled-with-clock-low');
    if (!KBCRH.KBFSEL) KBCRH.KBF = 1;
    if (KBCRL.KBE) this.receive(KBCRL.RXCR + 1, this.pins.KD.level);
  }

  /** Bits go straight into KBBR, so it holds a mix of two bytes during a frame (manual figure 14.4). */
  private receive(fall: number, data: Level): void {
    const { KBCRH, KBCRL, KBBR } = this.reg;
    KBCRL.RXCR = fall % STOP_FALL;
    if (fall >= KB0_FALL && fall <= KB7_FALL) {
      const shift = fall - KB0_FALL;
      KBBR.value = (KBBR.value & ~(1 << shift)) | (data << shift);
    } else if (fall === PARITY_FALL) {
      if (!hasOddParity(KBBR.value | (data << 8))) KBCRH.PER = 1;
    } else if (fall === STOP_FALL) {
      KBCRH.KBS = data;
      KBCRH.KBF = 1;
      this.state.inhibit = KBCRH.KBFSEL === 1;
    }
  }
}
