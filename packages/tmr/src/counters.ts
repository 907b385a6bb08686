import { type CounterLaps, type RegisterLatch, tapFalls } from '@h8s/bus';
import { CCLR } from './assumptions';
import { act, Course } from './course';
import { CCLR_FIELD, CMFA, CMFB, ICF, OS_FIELD, OVF } from './registers';
import { CASCADE, type ChannelState, FALL, RISE, type State } from './state';

export const UPPER = 0;
export const LOWER = 1;

/** Events beside those that set a flag. */
export const OUTPUT_EDGE = 1;
export const COUNT = 2;

/** A lap has no more events than its two matches and an overflow. */
const MOST_STEPS = 3;

export type Channel = Readonly<Record<'TCR' | 'TCSR' | 'TCORA' | 'TCORB' | 'TCNT', RegisterLatch>>;

export const clearOf = ({ TCR }: Channel): number => (TCR.stored & CCLR_FIELD.mask) >> CCLR_FIELD.shift;
export const outputSelectOf = ({ TCSR }: Channel): number => TCSR.stored & OS_FIELD.mask;

/** How many counts a channel can make before one that is a match or an overflow. */
function roomOf({ TCNT, TCORA, TCORB }: Channel): number {
  const count = TCNT.stored;
  return Math.min(0xff - count, (TCORA.stored - count) & 0xff, (TCORB.stored - count) & 0xff);
}

/** The counts from 0 to 0, if the reset input does not cut in. */
function lapOf(channel: Channel): number {
  const clear = clearOf(channel);
  return (clear === CCLR.matchA ? channel.TCORA.stored : clear === CCLR.matchB ? channel.TCORB.stored : 0xff) + 1;
}

/** Makes counts on a channel that is within its lap and has no output to change. Returns the flags of the events. */
function countLaps(channel: Channel, counts: number): number {
  const { TCNT, TCSR, TCORA, TCORB } = channel;
  const lap = lapOf(channel);
  const from = TCNT.stored;
  const leaves = (value: number): boolean => value < lap && value - from + (value < from ? lap : 0) < counts;
  const events = (leaves(TCORA.stored) ? CMFA : 0) | (leaves(TCORB.stored) ? CMFB : 0) | (leaves(0xff) ? OVF : 0);
  TCNT.store(((from + counts) % lap) | 0);
  if (events !== 0) TCSR.store(TCSR.stored | events);
  return events;
}

/** The counts in `states` states from `cycle` on. A divider is a power of two. */
const countsIn = (divider: number, cycle: number, states: number): number =>
  divider > 0 ? ((cycle & (divider - 1)) + states) >> (31 - Math.clz32(divider)) : 0;

/** The cycle at which `counts` counts after `cycle` show. */
const cycleOfCount = (divider: number, cycle: number, counts: number): number =>
  cycle - (cycle & (divider - 1)) + counts * divider;

/** The lower channel's input capture. */
export interface Capture {
  readonly TICRR: { value: number };
  readonly TICRF: { value: number };
  readonly start: { ICST: number };
}

/**
 * Whether a channel has a count pulse of its own in state `cycle`: an external edge, or a fall of the selected tap,
 * perhaps by a switch (manual 10.10.5). A source that is no tap counts as low.
 */
function pulses({ tap, source, clocked }: ChannelState, cycle: number): boolean {
  return clocked || (tap > 0 && tapFalls(tap, source > 0 ? source : 0, cycle));
}

/** 16-bit count mode (manual 10.6.1). */
const isWide = ({ channels }: State): boolean =>
  channels[UPPER].source === CASCADE && channels[LOWER].source !== CASCADE;

/** Compare-match count mode (manual 10.6.2). */
const countsMatches = ({ channels }: State): boolean =>
  channels[LOWER].source === CASCADE && channels[UPPER].source !== CASCADE;

/** What the two counters of a pair do over time. All that it remembers is in the registers and in `State`. */
export class Counters {
  /** Before this cycle both channels only count. It follows from the state, and is 0 while that is not known. */
  calmUntil = Infinity;
  private readonly courses = [new Course(), new Course()];

  constructor(
    private readonly channels: readonly Channel[],
    private readonly capture: Capture | undefined,
  ) {
    this.forget();
  }

  /**
   * Counts up to the start of state `cycle`, in a time that does not grow with the distance. Returns the flags of the
   * events on the way, the lower channel's shifted up by 8.
   */
  advance(state: State, cycle: number): number {
    if (cycle < this.calmUntil) return this.countWithoutEvents(state, cycle);
    const events = this.advanceFar(state, cycle);
    this.calmUntil = state.touched ? 0 : Math.min(this.calmOf(state, UPPER), this.calmOf(state, LOWER));
    return events;
  }

  /** To be called when the state is touched or replaced. */
  forget(): void {
    this.calmUntil = 0;
  }

  /** The first cycle at which one of `events` may show, if no edge comes and nothing is written. It is never late. */
  nextEvent(state: State, n: number, events: number): number {
    if (events === 0) return Infinity;
    if (state.touched && this.isEventful(state)) return state.cycle + 1;
    const { source } = state.channels[n];
    if (source > 0 && events === CMFA && !isWide(state) && clearOf(this.channels[n]) !== CCLR.matchB) {
      // The usual wait needs no chart: nothing clears the counter before it comes to TCORA.
      const { TCNT, TCORA } = this.channels[n];
      return cycleOfCount(source, state.cycle, ((TCORA.stored - TCNT.stored) & 0xff) + 1);
    }
    const course = this.planCourse(state, n);
    let counts = Infinity;
    if (events & COUNT) counts = n === UPPER && isWide(state) ? course.countsUntilCarry() : 1;
    if (events & CMFA) counts = Math.min(counts, course.countsUntil(course.a));
    if (events & CMFB) counts = Math.min(counts, course.countsUntil(course.b));
    if (events & OVF) counts = Math.min(counts, course.countsUntil(course.mask));
    if (events & OUTPUT_EDGE) counts = Math.min(counts, course.countsUntilEdge());
    return counts === Infinity ? counts : this.cycleAfter(state, n, counts);
  }

  /** Undefined unless the channel goes round on its own clock, and the state in progress ends like any other. */
  laps(state: State, n: number): CounterLaps | undefined {
    const channel = state.channels[n];
    const { source } = channel;
    if (source <= 0 || isWide(state) || (state.touched && this.isDisturbed(state, n))) return undefined;
    return { cycle: state.cycle, divider: source, lap: lapOf(this.channels[n]) };
  }

  /** Undefined unless the channel counts for ever at an even pace, and only its matches clear it. */
  duty(state: State, n: number): number | undefined {
    const { channels } = this;
    const clearedByInput = (m: number): boolean => clearOf(channels[m]) === CCLR.input;
    if (outputSelectOf(channels[n]) === 0 || clearedByInput(isWide(state) ? UPPER : n)) return undefined;
    if (n === LOWER && countsMatches(state) && clearedByInput(UPPER)) return undefined;
    // An upper channel may match A once on its way into its laps, so ask about the second count.
    return this.cycleAfter(state, n, 2) === Infinity ? undefined : this.planCourse(state, n).duty();
  }

  private cycleAfter(state: State, n: number, counts: number): number {
    if (n === LOWER && countsMatches(state)) {
      const upper = this.planCourse(state, UPPER);
      return this.cycleAfter(state, UPPER, upper.countsUntil(upper.a, counts));
    }
    const { source } = state.channels[isWide(state) ? LOWER : n];
    return source > 0 ? cycleOfCount(source, state.cycle, counts) : Infinity;
  }

  private ownCounts(state: State, n: number, cycle: number): number {
    const { source } = state.channels[n];
    return source > 0 ? Math.floor(((state.cycle & (source - 1)) + (cycle - state.cycle)) / source) : 0;
  }

  /** Only counts, as it is known that nothing else happens. */
  private countWithoutEvents(state: State, cycle: number): number {
    const states = (cycle - state.cycle) | 0;
    for (let n = UPPER; n <= LOWER; n++) {
      const counts = countsIn(state.channels[n].source, state.cycle, states);
      const { TCNT } = this.channels[n];
      if (counts !== 0) TCNT.store(TCNT.stored + counts);
    }
    state.cycle = cycle;
    return 0;
  }

  /** The first cycle at which a channel shows more than a count of its own. */
  private calmOf({ channels, cycle }: State, n: number): number {
    const { source } = channels[n];
    if (source <= 0) return source === CASCADE ? 0 : Infinity;
    return cycleOfCount(source, cycle, roomOf(this.channels[n]) + 1);
  }

  private advanceFar(state: State, cycle: number): number {
    let events = 0;
    while (state.touched && state.cycle < cycle) events |= this.endState(state);
    let upper = this.ownCounts(state, UPPER, cycle);
    let lower = this.ownCounts(state, LOWER, cycle);
    state.cycle = cycle;
    if (isWide(state)) upper = lower;
    else if (!countsMatches(state))
      return events | this.count8(state, UPPER, upper) | (this.count8(state, LOWER, lower) << 8);
    if (upper > 0) {
      const course = this.planCourse(state, UPPER);
      if (countsMatches(state)) lower = course.matches(course.a, upper);
    }
    if (lower > 0) this.planCourse(state, LOWER);
    if (upper > 0) events |= this.followCourse(state, UPPER, upper);
    if (lower > 0) events |= this.followCourse(state, LOWER, lower) << 8;
    return events;
  }

  /** Makes counts on a channel that is on its own. The few events that are usual need no chart. */
  private count8(state: State, n: number, counts: number): number {
    const channel = this.channels[n];
    const { TCNT } = channel;
    if (outputSelectOf(channel) === 0 && TCNT.stored < lapOf(channel)) return countLaps(channel, counts);
    let events = 0;
    for (let steps = 0, room = roomOf(channel); counts > room; steps++, room = roomOf(channel)) {
      if (steps === MOST_STEPS) {
        this.planCourse(state, n);
        return events | this.followCourse(state, n, counts);
      }
      TCNT.store(TCNT.stored + room);
      const matches = this.comparators(state, n);
      events |= this.step(state, n, true, matches, this.clears(state.channels[n], n, matches));
      counts -= room + 1;
    }
    TCNT.store((TCNT.stored + counts) | 0);
    return events;
  }

  private isEventful({ channels, capture, cycle }: State): boolean {
    const upper = channels[UPPER];
    const lower = channels[LOWER];
    if (upper.cleared || lower.cleared || capture.edges | capture.late) return true;
    return pulses(upper, cycle) || pulses(lower, cycle);
  }

  /** Whether what has come from outside changes how a channel ends the state in progress. */
  private isDisturbed({ channels, capture, cycle }: State, n: number): boolean {
    const channel = channels[n];
    if (channel.cleared || channel.clocked || channel.tap !== channel.source) return true;
    if (capture.edges | capture.late) return true;
    const { TCNT, TCORA, TCORB } = this.channels[n];
    const losesMatch = channel.disabled !== 0 && (TCNT.stored === TCORA.stored || TCNT.stored === TCORB.stored);
    return (losesMatch || channel.overwritten >= 0) && pulses(channel, cycle);
  }

  /** Sets a channel's course from the registers as they stand. */
  private planCourse(state: State, n: number): Course {
    const course = this.courses[n];
    const wide = isWide(state);
    const own = this.channels[n];
    const lower = this.channels[LOWER];
    const leader = wide ? this.channels[UPPER] : own;
    const a = wide ? (leader.TCORA.stored << 8) | lower.TCORA.stored : own.TCORA.stored;
    const b = wide ? (leader.TCORB.stored << 8) | lower.TCORB.stored : own.TCORB.stored;
    const count = wide ? (leader.TCNT.stored << 8) | lower.TCNT.stored : own.TCNT.stored;
    const sizeMask = wide ? 0xffff : 0xff;
    const clear = clearOf(leader);
    course.setCounter(count, sizeMask, clear === CCLR.matchA ? a : clear === CCLR.matchB ? b : sizeMask);
    const mask = n === UPPER ? sizeMask : 0xff;
    course.setComparators(mask, a & mask, b & mask, outputSelectOf(own), state.channels[n].output);
    return course;
  }

  /** Takes a channel along its course. */
  private followCourse(state: State, n: number, counts: number): number {
    const course = this.courses[n];
    const { TCNT, TCSR } = this.channels[n];
    let events = 0;
    if (course.countsUntil(course.a) <= counts) events |= CMFA;
    if (course.countsUntil(course.b) <= counts) events |= CMFB;
    if (events) state.channels[n].output = course.levelAfter(counts);
    if (course.countsUntil(course.mask) <= counts) events |= OVF;
    TCNT.store((course.valueAfter(counts) >> (course.mask === 0xff ? 0 : 8)) & 0xff);
    if (events) TCSR.store(TCSR.stored | events);
    return events;
  }

  /** Ends a state in which something came from outside, by the rules of manual 10.10. */
  private endState(state: State): number {
    const wide = isWide(state);
    const upper = state.channels[UPPER];
    const lower = state.channels[LOWER];
    const captured = this.settleCapture(state);
    const upperPulse = pulses(upper, state.cycle);
    let lowerPulse = pulses(lower, state.cycle);
    let upperMatches = this.comparators(state, UPPER);
    if (wide) upperMatches &= this.comparators(state, LOWER);
    if (!(wide ? lowerPulse : upperPulse)) upperMatches = 0;
    if (upperMatches & CMFA && countsMatches(state)) lowerPulse = true;
    const lowerMatches = lowerPulse ? this.comparators(state, LOWER) : 0;
    const upperClear = this.clears(upper, UPPER, upperMatches);
    const lowerClear = wide ? upperClear : this.clears(lower, LOWER, lowerMatches);
    const lowerEvents = this.step(state, LOWER, lowerPulse, lowerMatches, lowerClear);
    const carry = wide && (lowerEvents & OVF) !== 0;
    const upperEvents = this.step(state, UPPER, upperPulse || carry, upperMatches, upperClear);
    state.touched = state.capture.late !== 0;
    state.cycle++;
    return upperEvents | ((lowerEvents | captured) << 8);
  }

  /** TCNT during the state in progress, since a write shows only as it ends. */
  private count(state: State, n: number): number {
    const { overwritten } = state.channels[n];
    return overwritten < 0 ? this.channels[n].TCNT.stored : overwritten;
  }

  /** The flags of the comparators that see equality and that no write has disabled. */
  private comparators(state: State, n: number): number {
    const { TCORA, TCORB } = this.channels[n];
    const count = this.count(state, n);
    return ((count === TCORA.stored ? CMFA : 0) | (count === TCORB.stored ? CMFB : 0)) & ~state.channels[n].disabled;
  }

  private clears({ cleared }: ChannelState, n: number, matches: number): boolean {
    const clear = clearOf(this.channels[n]);
    return cleared || (matches & (clear === CCLR.matchA ? CMFA : clear === CCLR.matchB ? CMFB : 0)) !== 0;
  }

  /** A clear beats a write, and a write beats a count. */
  private step(state: State, n: number, pulse: boolean, matches: number, clear: boolean): number {
    const { TCNT, TCSR } = this.channels[n];
    const channel = state.channels[n];
    const count = this.count(state, n);
    const counts = pulse && (clear || channel.overwritten < 0);
    if (clear || counts) TCNT.store(clear ? 0 : (count + 1) & 0xff);
    const events = matches | (counts && count === 0xff ? OVF : 0);
    if (events) {
      TCSR.store(TCSR.stored | events);
      const OS = outputSelectOf(this.channels[n]);
      channel.output = act(Math.max(matches & CMFA ? OS & 3 : 0, matches & CMFB ? OS >> 2 : 0), channel.output);
    }
    channel.tap = channel.source;
    channel.overwritten = -1;
    channel.disabled = 0;
    channel.clocked = channel.cleared = false;
    return events;
  }

  private settleCapture(state: State): number {
    const { capture } = state;
    const edges = capture.late | (capture.read ? 0 : capture.edges);
    capture.late = capture.read ? capture.edges : 0;
    capture.edges = 0;
    capture.read = false;
    if (edges === 0) return 0;
    const { TICRR, TICRF, start } = this.capture!;
    if (edges & RISE) TICRR.value = this.count(state, LOWER);
    if (!(edges & FALL)) return 0;
    TICRF.value = this.count(state, LOWER);
    start.ICST = 0;
    const { TCSR } = this.channels[LOWER];
    TCSR.store(TCSR.stored | ICF);
    return ICF;
  }
}
