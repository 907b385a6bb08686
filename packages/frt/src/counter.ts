import { countsBetween, cycleAfterCounts, type CounterLaps, type Level, tapFalls } from '@h8s/bus';
import { OCRAR_LEVEL } from './assumptions';
import { DIVIDERS, ICFA, ICFB, ICFC, ICFD, OCFA, OCFB, OVF } from './registers';
import type { Registers, State } from './state';

export const TOP = 0xffff;

/** The counts that take FRC from `from` to just past `value`: 1 to 65536. */
const distance = (from: number, value: number): number => ((value - from) & TOP) + 1;

/** The counts between two matches when `addend` is added to OCRA. */
export const interval = (addend: number): number => addend || TOP + 1;

/** What FRC and its comparators do over time. A match fires as FRC leaves the value (manual 9.5.2). */
export class Counter {
  constructor(private readonly reg: Registers) {}

  /** The level that the next match A outputs. */
  nextLevelA(state: State): number {
    const { reg } = this;
    if (!reg.TOCR.OCRAMS) return reg.TOCR.OLVLA;
    return state.addsOcrar ? OCRAR_LEVEL : OCRAR_LEVEL ^ 1;
  }

  /** Counts up to the start of state `cycle`, in a time that does not grow with the distance. */
  advance(state: State, cycle: number): void {
    while (state.touched && state.cycle < cycle) this.endState(state);
    const counts = countsBetween(state.divider, state.cycle, cycle);
    state.cycle = cycle;
    if (counts === 0) return;
    if (this.reg.TCSR.CCLRA) this.countAndClear(state, counts);
    else this.countFreely(state, counts);
  }

  /** The first cycle at which FRC may read otherwise. */
  nextCount(state: State): number {
    return state.touched && this.pulses(state) ? state.cycle + 1 : this.cycleAfter(state, 1);
  }

  /** The first cycle at which one of `events` may show, if no edge comes and nothing is written. It is never late. */
  nextEvent(state: State, events: number): number {
    const { reg } = this;
    if (events === 0) return Infinity;
    if (state.touched && (state.edges | state.late || this.pulses(state))) return state.cycle + 1;
    let counts = Infinity;
    if (events & OCFA) counts = distance(reg.FRC.value, reg.OCRA.value);
    if (events & OCFB) counts = Math.min(counts, this.countsUntilMatch(reg.OCRB.value));
    if (events & OVF) counts = Math.min(counts, this.countsUntilMatch(TOP));
    return this.cycleAfter(state, counts);
  }

  /** Undefined unless FRC goes round in equal laps, and the state in progress ends like any other. */
  laps(state: State): CounterLaps | undefined {
    const { TOCR, TCSR, OCRA } = this.reg;
    const { cycle, divider } = state;
    if (divider === 0 || TOCR.OCRAMS || (state.touched && this.isDisturbed(state))) return undefined;
    return { cycle, divider, lap: (TCSR.CCLRA ? OCRA.value : TOP) + 1 };
  }

  /** Whether what has come from outside changes how the state in progress ends. */
  private isDisturbed(state: State): boolean {
    const { TCR, FRC, OCRA, OCRB } = this.reg;
    if (state.edges | state.late || state.clocked || state.divider !== DIVIDERS[TCR.CKS]) return true;
    const losesMatch = state.disabled !== 0 && (FRC.value === OCRA.value || FRC.value === OCRB.value);
    return (losesMatch || state.overwritten >= 0) && this.pulses(state);
  }

  /** Whether the state in progress has a count pulse: the selected tap falls, perhaps by a switch (manual 9.7.4). */
  private pulses(state: State): boolean {
    return state.clocked || tapFalls(state.divider, DIVIDERS[this.reg.TCR.CKS], state.cycle);
  }

  private matchA(state: State): void {
    const { reg } = this;
    reg.TCSR.OCFA = 1;
    state.outputA = this.nextLevelA(state) as Level;
    if (!reg.TOCR.OCRAMS) return;
    reg.OCRA.value += state.addsOcrar ? reg.OCRAR.value : reg.OCRAF.value;
    state.addsOcrar = !state.addsOcrar;
  }

  private matchB(state: State): void {
    const { reg } = this;
    reg.TCSR.OCFB = 1;
    state.outputB = reg.TOCR.OLVLB as Level;
  }

  private maskEnd(): number {
    const { reg } = this;
    return (reg.ICRD.value + 2 * reg.OCRDM.value) & TOP;
  }

  private capture(state: State, captures: number, count: number): void {
    const { reg } = this;
    const { TCR, ICRA, ICRB, ICRC, ICRD } = reg;
    reg.TCSR.value |= captures;
    if (captures & ICFA) {
      if (TCR.BUFEA) ICRC.value = ICRA.value;
      ICRA.value = count;
    }
    if (captures & ICFB) {
      if (TCR.BUFEB) ICRD.value = ICRB.value;
      ICRB.value = count;
    }
    if (captures & ICFC && !TCR.BUFEA) ICRC.value = count;
    if (captures & ICFD) {
      if (!TCR.BUFEB) ICRD.value = count;
      state.masked = reg.TOCR.ICRDMS === 1 && reg.OCRDM.value !== 0;
    }
  }

  /** Ends a state in which something came from outside, by the rules of manual 9.7. */
  private endState(state: State): void {
    const { reg } = this;
    const { FRC, TCSR } = reg;
    const written = state.overwritten >= 0;
    const count = written ? state.overwritten : FRC.value;
    const edges = state.masked ? state.edges & ~ICFD : state.edges;
    const captures = (edges & ~state.reads) | state.late;
    if (this.pulses(state)) {
      const matchesA = count === reg.OCRA.value && !(state.disabled & OCFA);
      const clears = matchesA && TCSR.CCLRA === 1;
      if (matchesA) this.matchA(state);
      if (count === reg.OCRB.value && !(state.disabled & OCFB)) this.matchB(state);
      if (count === this.maskEnd()) state.masked = false;
      if (clears || !written) {
        FRC.value = clears ? 0 : count + 1;
        if (count === TOP) TCSR.OVF = 1;
      }
    }
    if (captures) this.capture(state, captures, count);
    state.late = edges & state.reads;
    state.touched = state.late !== 0;
    state.divider = DIVIDERS[reg.TCR.CKS];
    state.overwritten = -1;
    state.clocked = false;
    state.disabled = state.edges = state.reads = 0;
    state.cycle++;
  }

  /** Counts with no clear on the way, and does all but match A. */
  private countPastAllButA(state: State, counts: number): void {
    const { reg } = this;
    const from = reg.FRC.value;
    if (distance(from, reg.OCRB.value) <= counts) this.matchB(state);
    if (distance(from, TOP) <= counts) reg.TCSR.OVF = 1;
    if (state.masked && distance(from, this.maskEnd()) <= counts) state.masked = false;
    reg.FRC.value = (from + counts) & TOP;
  }

  private countFreely(state: State, counts: number): void {
    const { reg } = this;
    const rest = counts - distance(reg.FRC.value, reg.OCRA.value);
    this.countPastAllButA(state, counts);
    if (rest < 0) return;
    this.matchA(state);
    if (!reg.TOCR.OCRAMS) return;
    const ocrar = interval(reg.OCRAR.value);
    const ocraf = interval(reg.OCRAF.value);
    const part = rest % (ocrar + ocraf);
    reg.OCRA.value += (rest - part) & TOP;
    if (part >= (state.addsOcrar ? ocraf : ocrar)) this.matchA(state);
  }

  private countAndClear(state: State, counts: number): void {
    const { reg } = this;
    // Automatic addition makes the laps differ, but OCRA comes round, and whole rounds after the first add nothing.
    let start = -1;
    let countsAtStart = 0;
    for (let lap = distance(reg.FRC.value, reg.OCRA.value); lap <= counts; lap = reg.OCRA.value + 1) {
      this.countPastAllButA(state, lap);
      this.matchA(state);
      reg.FRC.value = 0;
      counts -= lap;
      const place = reg.OCRA.value * 2 + Number(state.addsOcrar);
      if (place === start) counts %= countsAtStart - counts;
      else if (start < 0) {
        start = place;
        countsAtStart = counts;
      }
    }
    if (counts > 0) this.countPastAllButA(state, counts);
  }

  private countsUntilMatch(value: number): number {
    const { reg } = this;
    const direct = distance(reg.FRC.value, value);
    if (!reg.TCSR.CCLRA) return direct;
    const lap = distance(reg.FRC.value, reg.OCRA.value);
    if (direct <= lap) return direct;
    // The next lap has another length: look again when it begins.
    if (reg.TOCR.OCRAMS) return lap;
    return value <= reg.OCRA.value ? lap + value + 1 : Infinity;
  }

  private cycleAfter(state: State, counts: number): number {
    return cycleAfterCounts(DIVIDERS[this.reg.TCR.CKS], state.cycle, counts);
  }
}
