import { type ComponentState, type Duration, Pin } from '@h8s/bus';
import { declarePart } from '../declare';
import { checkBoolean, checkDuration, checkInteger, checkQuantity, type PartOptions, type Quantity } from '../options';
import { PwmLoad } from './pwm-load';

/** Options of `Fan`. */
export interface FanOptions extends PartOptions {
  /** The speed at full duty. Default 5000 rpm. */
  maxSpeed?: Quantity;
  /** Below this duty, in per cent, the motor does not turn. Default 10%. */
  minDuty?: Quantity;
  /** The time in which the speed goes 63% of the way to its goal. Default 500 ms. */
  inertia?: Duration;
  /** Default 2. */
  pulsesPerRevolution?: Quantity;
  /** Whether the motor is driven while `PWM` is low. Default false. */
  activeLow?: boolean;
}

/** The motion since the drive last changed, from which any later moment is worked out. */
interface State {
  since: number;
  /** In rpm, at `since` and in the end. */
  speed: number;
  goal: number;
  /** Tachometer edges, with a fraction, at `since`. */
  angle: number;
  stalled: boolean;
  /** When the tachometer next changes, if that has been worked out and is still to come. */
  nextEdge: number;
}

const NS_PER_MINUTE = 60e9;
const NEVER = Number.MAX_SAFE_INTEGER;
const NEWTON_STEPS = 6;
/** After a step of fewer nanoseconds than this, the next would be a small fraction of one. */
const NEAR = 1000;
/** If a nanosecond adds a smaller share than this to the angle's terms, rounding may make it reach a value more than once. */
const LEAST_SLOPE = 1e-14;

/** A fan whose speed follows the duty on `PWM`, with an open-drain tachometer on `TACH`. */
export class Fan extends PwmLoad<State> {
  /** PWM takes the duty, and TACH gives the pulses. */
  override readonly pins = { PWM: this.input, TACH: new Pin({ sync: () => this.sync() }) };
  private readonly edge = this.timer('edge', () => this.sync());
  private readonly maxSpeed: number;
  private readonly minDuty: number;
  private readonly inertia: number;
  private readonly edgesPerRevolution: number;
  private readonly activeLow: boolean;

  constructor(options: FanOptions) {
    const { scheduler, maxSpeed = 5000, minDuty = 10, inertia = '500ms', activeLow = false } = options;
    const state = { since: scheduler.now, speed: 0, goal: 0, angle: 0, stalled: false, nextEdge: 0 };
    super(scheduler, state, activeLow ? 1 : 0);
    this.maxSpeed = checkQuantity('maxSpeed', maxSpeed, 'speed', 1, 100_000);
    this.minDuty = checkQuantity('minDuty', minDuty, 'percent', 0, 100) / 100;
    this.inertia = Math.max(1, checkDuration('inertia', inertia));
    this.edgesPerRevolution = 2 * checkInteger('pulsesPerRevolution', options.pulsesPerRevolution ?? 2, 1, 16);
    this.activeLow = checkBoolean('activeLow', activeLow);
  }

  /** In whole revolutions a minute. */
  get speed(): number {
    return Math.round(this.speedAt(this.clock.now));
  }

  /** The share of time that the motor is driven, from 0 to 1. It is brought up to date every 50 ms. */
  get duty(): number {
    return this.activeLow ? 1 - this.state.meter.duty : this.state.meter.duty;
  }

  /** Whether `setStalled` holds the rotor. */
  get stalled(): boolean {
    return this.state.stalled;
  }

  /** A fault: blocks the rotor, which stops at once, or frees it again. */
  setStalled(stalled: boolean): void {
    this.state.stalled = checkBoolean('stalled', stalled);
    this.dutyChanged();
  }

  override save(): ComponentState {
    this.sync();
    return super.save();
  }

  /** @internal */
  protected override dutyChanged(): void {
    const { state, duty } = this;
    const { now } = this.clock;
    const speed = this.speedAt(now);
    state.angle = this.angleAt(now) % 2;
    state.speed = state.stalled ? 0 : speed;
    state.goal = state.stalled || duty < this.minDuty ? 0 : duty * this.maxSpeed;
    state.since = now;
    state.nextEdge = 0;
    this.sync();
  }

  private speedAt(time: number): number {
    const { since, speed, goal } = this.state;
    return goal + (speed - goal) * Math.exp((since - time) / this.inertia);
  }

  private angleAt(time: number): number {
    const { since, speed, goal, angle } = this.state;
    const lag = (goal - speed) * this.inertia * Math.expm1((since - time) / this.inertia);
    return angle + ((goal * (time - since) + lag) * this.edgesPerRevolution) / NS_PER_MINUTE;
  }

  private sync(): void {
    const { state } = this;
    const { TACH } = this.pins;
    const { now } = this.clock;
    // The pin keeps its level up to an edge that is planned.
    if (TACH.watched && now < state.nextEdge && this.edge.deadline === state.nextEdge) return;
    const edges = Math.floor(this.angleAt(now));
    if (TACH.watched && state.nextEdge <= now) state.nextEdge = this.timeOfAngle(edges + 1);
    this.edge.at(TACH.watched && state.nextEdge !== NEVER ? state.nextEdge : Infinity);
    TACH.drive(edges % 2 === 1 ? 0 : null);
  }

  /** The first nanosecond at which `angleAt` gives this angle, so that watching the pin changes no edge. */
  private timeOfAngle(angle: number): number {
    const guess = this.guessTimeOfAngle(angle);
    if (guess > this.clock.now && this.angleAt(guess - 1) < angle && this.angleAt(guess) >= angle) return guess;
    if (this.angleAt(NEVER) < angle) return NEVER;
    let before = this.clock.now;
    let span = 2 ** 20;
    for (; this.angleAt(before + span) < angle; span *= 2) before += span;
    for (span /= 2; span >= 1; span /= 2) if (this.angleAt(before + span) < angle) before += span;
    return Math.min(before + 1, NEVER);
  }

  /** The same by Newton's method, which is quick but may miss. */
  private guessTimeOfAngle(angle: number): number {
    const { since, speed, goal } = this.state;
    const edgesPerRpm = this.edgesPerRevolution / NS_PER_MINUTE;
    let time = this.clock.now;
    for (let tries = 0; tries < NEWTON_STEPS; tries++) {
      const slope = this.speedAt(time) * edgesPerRpm;
      const largestTerm = angle + Math.max(speed, goal) * (time - since) * edgesPerRpm;
      if (slope < largestTerm * LEAST_SLOPE) return NaN;
      const step = (angle - this.angleAt(time)) / slope;
      time += step;
      if (Math.abs(step) < NEAR) break;
    }
    return Math.ceil(time);
  }
}

export const FAN_TYPE = declarePart(Fan, {
  description: 'A fan whose speed follows a duty, with a tachometer.',
  pins: ['PWM', 'TACH'],
  options: {
    maxSpeed: 'speed',
    minDuty: 'percent',
    inertia: 'duration',
    pulsesPerRevolution: 'integer',
    activeLow: 'boolean',
  },
  actions: { setStalled: { stalled: 'boolean' } },
  readings: { speed: 'speed', duty: 'share', stalled: 'boolean' },
});
