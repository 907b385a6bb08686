import { type ComponentState, findName, InputError, type Level, Listeners, Pin } from '@h8s/bus';
import type { Lpc } from '@h8s/lpc';
import { checkBoolean, checkInteger, type PartOptions, type Quantity } from '../options';
import type { OutsideCpu, PcBridge } from './bridge';
import { AcpiEc } from './ec';
import { I8042 } from './i8042';
import { PinBus } from './pin-bus';
import { NO_ANSWER, WholeBus } from './port-bus';
import { PortDriver } from './ports';
import { Silence } from './silence';

const LPC_PINS = ['LAD0', 'LAD1', 'LAD2', 'LAD3', 'LFRAME', 'LRESET', 'LCLK', 'SERIRQ', 'CLKRUN', 'LPCPD'] as const;
const INPUTS = ['A20', 'SCI', 'SMI', 'PME'] as const;
const IRQS = [0, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
const SMI_SLOT = 2;

type Pins = Readonly<Record<(typeof LPC_PINS)[number] | (typeof INPUTS)[number], Pin>>;

/** Options of `PcHost`. */
export interface PcHostOptions extends PartOptions {
  /** The host wires its ten LPC bus pins to this interface's. A20, SCI, SMI and PME are left to the board. */
  lpc: Lpc;
  /** Whether an I/O cycle is one event (default), or a waveform on the pins. */
  cycles?: 'whole' | 'pins';
  /** With `cycles: 'pins'`, the mode that the host's stop frames name. Default continuous. */
  serirq?: 'continuous' | 'quiet';
  /** Whether IRQ1, IRQ12 and SCI run the drivers' handlers. Turn it off to use their ports raw. Default true. */
  handleInterrupts?: boolean;
  /** The IRQs that are active while their slot is high. Default 1 and 12; the others and SMI are active low. */
  activeHigh?: readonly Quantity[];
  /** The level of SCI that interrupts. Default low. */
  sciActive?: 'low' | 'high';
  /** Whether an operation fails where Linux's would. By default it goes on, and the LPC reports a hazard. */
  strict?: boolean;
  /** Called as a channel is disabled. It says what did that, such as "when the CPU was at main", for later messages. */
  describeChange?: () => string;
}

interface State {
  /** The SERIRQ slots that are active. */
  slots: number;
  smi: boolean;
}

/** A PC host as plain data. */
interface HostState extends ComponentState {
  parts: Record<string, ComponentState>;
}

function maskOf(irqs: readonly Quantity[]): number {
  if (!Array.isArray(irqs)) throw new InputError('activeHigh is a list of IRQ numbers, such as [1, 12]');
  return irqs.reduce((mask: number, irq) => mask | (1 << checkInteger('activeHigh', irq, 0, 15)), 0);
}

// This only narrows the types of two inherited methods.
export interface PcHost {
  save(): HostState;
  restore(saved: HostState): void;
}

/** The PC at the other end of the LPC bus: port I/O, interrupts, and drivers for an 8042 and an ACPI EC. */
export class PcHost extends PortDriver<State> {
  /** The LPC bus, and the inputs A20, SCI, SMI and PME. */
  override readonly pins: Pins;
  /** The driver at ports H'60 and H'64. */
  readonly i8042: I8042;
  /** The driver at ports H'62 and H'66. */
  readonly ec: AcpiEc;
  private readonly activeLow: number;
  private readonly irqListeners = new Listeners<[{ irq: number; active: boolean }]>();
  private readonly smiListeners = new Listeners<[boolean]>();
  #cpu: OutsideCpu | undefined;

  constructor(options: PcHostOptions) {
    const { scheduler, lpc, cycles = 'whole', serirq = 'continuous', sciActive = 'low' } = options;
    if (typeof lpc?.ioRead !== 'function') throw new InputError('a PC host needs an LPC interface, given as lpc');
    const whole = findName(String(cycles), ['whole', 'pins'], 'kind of LPC cycles') === 'whole';
    const quiet = findName(String(serirq), ['continuous', 'quiet'], 'SERIRQ mode') === 'quiet';
    if (whole && quiet) throw new InputError("quiet SERIRQ is a matter of waveforms, so it needs cycles: 'pins'");
    const sciLevel: Level = findName(String(sciActive), ['low', 'high'], 'level') === 'high' ? 1 : 0;
    const interrupts = checkBoolean('handleInterrupts', options.handleInterrupts ?? true);
    const strict = checkBoolean('strict', options.strict ?? false);
    const activeLow = 0xffff ^ maskOf(options.activeHigh ?? [1, 12]);

    const pins = Object.fromEntries([...LPC_PINS, ...INPUTS].map((name) => [name, new Pin()])) as Pins;
    const onSerirq = (levels: number): void => this.takeSlots(levels ^ this.activeLow);
    const { nanoseconds } = scheduler;
    const bus = whole
      ? new WholeBus(nanoseconds, lpc, onSerirq)
      : new PinBus(nanoseconds, lpc, onSerirq, pins, quiet ? 2 : 3);
    const slots = lpc.serirq ^ activeLow;
    super(scheduler, bus, { slots, smi: ((slots >> SMI_SLOT) & 1) === 1 });
    this.pins = pins;
    this.activeLow = activeLow;
    bus.silence = new Silence(nanoseconds, lpc, options.describeChange);
    bus.strict = strict;
    bus.onHazard = (hazard) => lpc.reportHazard(hazard);
    this.i8042 = new I8042(scheduler, bus, interrupts);
    this.ec = new AcpiEc(scheduler, bus, interrupts);
    this.declareOwned({ parts: { bus, i8042: this.i8042, ec: this.ec } });

    for (const pin of Object.values(pins)) pin.pull('up');
    for (const pin of [pins.LFRAME, pins.LRESET, pins.LPCPD]) pin.drive(1);
    pins.LCLK.drive(0);
    for (const name of LPC_PINS) pins[name].connect(lpc.pins[name]);
    pins.SCI.onChange((level) => {
      if (level !== sciLevel || !bus.awake) return;
      if (this.#cpu) this.#cpu.sci();
      else this.ec.interrupt();
    });
    pins.SMI.onChange(() => this.takeSlots(this.state.slots));
    lpc.onStatus((channel) => (channel === 1 ? this.i8042 : channel === 2 ? this.ec : undefined)?.statusChanged());
    bus.setAwake(true);
  }

  /** The IRQs that are active. A slot that nothing drives is high, so 1 and 12 are active until the chip runs. */
  get irqs(): number[] {
    return IRQS.filter((irq) => this.state.slots & (1 << irq));
  }

  /** Whether SMI is requested, by its SERIRQ slot or by a low SMI pin. */
  get smi(): boolean {
    return this.state.smi;
  }

  /** Whether the A20 pin is high. */
  get a20(): boolean {
    return this.pins.A20.level === 1;
  }

  /** Whether the PME pin is low. */
  get pme(): boolean {
    return this.pins.PME.level === 0;
  }

  /** Listens for each change of an IRQ. Returns a function that stops listening. */
  onIrq(listener: (change: { irq: number; active: boolean }) => void): () => void {
    return this.irqListeners.add(listener);
  }

  /** Listens for each change of `smi`. Returns a function that stops listening. */
  onSmi(listener: (active: boolean) => void): () => void {
    return this.smiListeners.add(listener);
  }

  /** Puts an outside CPU in the place of the host's own drivers, which take no interrupt until it is detached. */
  attachCpu(cpu: OutsideCpu): PcBridge {
    if (this.#cpu) throw new InputError('the host has an outside CPU already: detach that one first');
    this.#cpu = cpu;
    const { bus } = this;
    const check = (port: number): number => {
      if (this.#cpu !== cpu) throw new InputError('this CPU has been detached from the host');
      return checkInteger('port', port, 0, 0xffff);
    };
    return {
      read: (port) => {
        if (!(bus instanceof WholeBus)) return this.inb(check(port));
        const result = bus.run({ op: 'in', port: check(port), value: 0 });
        return result === NO_ANSWER ? 0xff : result;
      },
      write: (port, value) => {
        if (!(bus instanceof WholeBus)) return this.outb(check(port), value);
        bus.run({ op: 'out', port: check(port), value: checkInteger('value', value, 0, 0xff) });
      },
      detach: () => {
        if (this.#cpu !== cpu) return;
        this.#cpu = undefined;
        this.woken();
      },
    };
  }

  override resume(): void {
    super.resume();
    this.bus.silence?.forget();
  }

  /** @internal */
  protected override woken(): void {
    if (this.#cpu) return;
    // An interrupt that came meanwhile has left no edge.
    for (const irq of this.irqs) if (irq === 1 || irq === 12) this.i8042.interrupt(irq);
    this.i8042.statusChanged();
    this.ec.woken();
  }

  private takeSlots(slots: number): void {
    const { state } = this;
    const changed = slots ^ state.slots;
    state.slots = slots;
    for (let left = changed & ~(1 << SMI_SLOT); left !== 0; left &= left - 1) {
      const irq = 31 - Math.clz32(left & -left);
      const active = (slots & (1 << irq)) !== 0;
      if (this.#cpu) this.#cpu.irq(irq, active);
      else if (active && (irq === 1 || irq === 12)) this.i8042.interrupt(irq);
      this.irqListeners.emit({ irq, active });
    }
    const smi = (state.slots & (1 << SMI_SLOT)) !== 0 || this.pins.SMI.level === 0;
    if (smi !== state.smi) this.smiListeners.emit((state.smi = smi));
  }
}
