import { type Capabilities, DECLARED } from './capabilities';
import type { Clock } from './clock';
import { Component, type ComponentState, mapValues } from './component';
import type { RegisterDeclarations, ResetKind } from './declarations';
import { type HazardListener, hazardOf, type HazardRules } from './hazard';
import type { Line } from './line';
import { findName } from './names';
import { InputError } from './quantities';
import { atOnce, quietly } from './quiet';
import { Hooks, Register, type RegisterBehaviour, type RegisterPort } from './register';
import { type RegisterView, viewOf } from './view';

const WEAKNESS: Record<ResetKind, number> = { 'power-on': 0, reset: 1, standby: 2, 'module-stop': 3 };

function recallLoans(ports: Record<string, Register>): void {
  for (const name in ports) ports[name].recallLoan?.();
}

export interface DeviceOptions {
  /** The device counts in this clock's cycles, which the manual calls states. */
  clock: Clock;
  onHazard?: HazardListener;
}

/** The clock in a device's options. For a device that needs it before it calls `super`. */
export function requireClock(options: DeviceOptions | undefined): Clock {
  if (typeof options?.clock?.createTimer === 'function') return options.clock;
  throw new InputError('a unit needs a clock: give it { clock: scheduler.clock }');
}

/** What a kind of device declares. */
export interface DeviceDeclaration<Registers, State, Hazards> {
  registers: Registers;
  /** Its state at power-on, beside its registers. */
  state: State;
  hazards?: Hazards;
  /** What tools may use it for. Its class then implements the `Offering` of these names. */
  capabilities?: readonly (keyof Capabilities)[];
}

/** A device as plain data. */
export interface DeviceState extends ComponentState {
  /** The value, and which flags have been read. */
  registers: Record<string, [number, number]>;
  requests: Record<string, boolean>;
}

/**
 * One hardware block behind named registers. It knows no address, vector or neighbour.
 *
 * A bus access happens at the start of its last state, so `clock.cycles` is that state's number. What the hardware
 * does during a state shows at the next count, which lets a device settle a same-state conflict with no undoing.
 */
export abstract class Device<
  Registers extends RegisterDeclarations = RegisterDeclarations,
  State extends object = object,
  Hazards extends HazardRules = HazardRules,
> extends Component<State> {
  readonly registers: Registers;
  readonly hazards: Hazards;
  /** Interrupt requests: levels, each a flag AND its enable at every moment. */
  readonly requests: Readonly<Record<string, Line>> = {};
  /** The registers as the hardware sees them, such as `this.reg.TCSR.OVF = 1`. */
  protected readonly reg: { readonly [Name in keyof Registers]: RegisterView<Registers[Name]> };
  private readonly ports: Record<string, Register>;
  private readonly clearedBy: Record<string, Register[]>;
  private readonly onHazard: HazardListener | undefined;

  constructor(
    options: DeviceOptions,
    { registers, state, hazards, capabilities }: DeviceDeclaration<Registers, State, Hazards>,
  ) {
    super(requireClock(options), state);
    const { clock, onHazard } = options;
    this.registers = registers;
    this.hazards = hazards ?? ({} as Hazards);
    this.onHazard = onHazard;
    if (capabilities) Object.defineProperty(this, DECLARED, { value: capabilities });
    const hooks = new Hooks(this, clock, () => ({ sync: this.sync, update: this.update }));
    this.ports = mapValues(registers, (declaration, name) => new Register(name, declaration, hooks));
    this.clearedBy = mapValues(WEAKNESS, (weakness) =>
      Object.values(this.ports).filter((port) => weakness <= WEAKNESS[port.declaration.clearedBy]),
    );
    // V8 keeps an object that was filled key by key as a slow dictionary, but not a copy of it.
    this.reg = { ...mapValues(this.ports, viewOf) } as typeof this.reg;
  }

  /** One register, for a bus to keep. */
  port(name: keyof Registers & string): RegisterPort {
    return this.ports[Object.hasOwn(this.ports, name) ? name : findName(name, Object.keys(this.ports), 'register')];
  }

  /** Reads as the CPU does, with any side effect. */
  read(name: keyof Registers & string): number {
    return this.port(name).read();
  }

  /** What `read` would return, with no side effect. */
  peek(name: keyof Registers & string): number {
    return this.port(name).peek();
  }

  /** Writes as the CPU does. Given fields, it is a read-modify-write of them, so `{ OVF: 0 }` clears that flag. */
  write<Name extends keyof Registers & string>(
    name: Name,
    value: number | { [Field in keyof Registers[Name]['fields']]?: number },
  ): void {
    const port = this.port(name);
    const { fields, width, readable } = port.declaration;
    if (typeof value === 'number') return port.write(value & ((1 << width) - 1));
    let merged = readable ? port.read() : port.stored;
    for (const [field, part] of Object.entries<number | undefined>(value)) {
      const { mask, shift } = fields[findName(field, Object.keys(fields), `${name} field`)];
      if (part !== undefined) merged = (merged & ~mask) | ((part << shift) & mask);
    }
    port.write(merged);
  }

  /** Clears one flag, read or not, with every effect of software doing so. It is how a DTC acknowledges a request. */
  clearFlag<Name extends keyof Registers & string>(name: Name, field: keyof Registers[Name]['fields'] & string): void {
    const { fields, masks } = this.port(name).declaration;
    const { mask, access } =
      fields[Object.hasOwn(fields, field) ? field : findName(field, Object.keys(fields), `${name} field`)];
    if (access !== 'clear-after-read') throw new RangeError(`${name}.${field} is not a flag`);
    const port = this.ports[name];
    const value = port.peek();
    port.armed |= value & mask;
    port.write((value | masks['clear-after-read']) & ~mask);
  }

  /** Initialises what this kind of reset reaches. A new device is already as after `power-on`. */
  reset(kind: ResetKind = 'reset'): void {
    recallLoans(this.ports);
    this.sync?.();
    const changed: Register[] = [];
    let switches = 0;
    for (const port of this.clearedBy[kind]) {
      const { reset } = port.declaration;
      if (port.stored !== reset) changed.push(port);
      switches |= (port.stored ^ reset) & port.switches;
      port.load(reset, 0);
    }
    const act = (): void => {
      this.initialise?.(kind);
      this.update?.();
      for (const port of changed) port.notifyListeners();
    };
    if (switches === 0) act();
    else atOnce(act);
  }

  override save(): DeviceState {
    recallLoans(this.ports);
    this.sync?.();
    return {
      ...super.save(),
      registers: mapValues(this.ports, (port) => [port.stored, port.armed]),
      requests: mapValues(this.requests, (line) => line.active),
    };
  }

  override restore(saved: DeviceState): void {
    recallLoans(this.ports);
    super.restore(saved);
    for (const port of Object.values(this.ports)) port.load(...saved.registers[port.name]);
    quietly(() => {
      for (const [name, line] of Object.entries(this.requests)) line.set(saved.requests[name]);
    });
  }

  /** For a lazy device: brings registers and state up to `clock.cycles`. Called before every access. */
  protected sync?(): void;

  /** Derives requests, outputs and the next deadline. Called after a write, a read with a side effect, and a reset. */
  protected update?(): void;

  /** Resets `state`, after the registers have been reset by their declarations. */
  protected initialise?(kind: ResetKind): void;

  /** Gives a register behaviour beyond its declaration. Call it during construction only. */
  protected on(name: keyof Registers & string, behaviour: RegisterBehaviour): void {
    this.ports[name].behave(behaviour);
  }

  protected hazard(code: keyof Hazards & string, detail?: string): void {
    this.onHazard?.(hazardOf(this.hazards, code, detail));
  }
}
