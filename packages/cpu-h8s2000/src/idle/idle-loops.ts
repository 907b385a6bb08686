import type { Core } from '../engine/core';
import type { Instruction } from '../isa/instruction';
import { H } from '../isa/registers';
import { Counter } from './counter';
import { Lap } from './lap';

/** A watch gives up after this many instructions, or laps. */
const MOST_INSTRUCTIONS = 200;
const MOST_LAPS = 4;
/** With fewer states than this before the limit, there is nothing to gain. */
const LEAST_ROOM = 40;
/** A power of two. Addresses that share a slot share their waits, which costs only time. */
const SITES = 1024;
const LONGEST_WAIT = 0x3fff;
// Watching is slow, so each watched instruction is paid for from a credit, which other work and each success add to.
const MOST_CREDIT = 2000;
const CREDIT_PER_CHANCE = 1 / 16;
const CREDIT_PER_STATE = 1 / 8000;
/** Ending the loans of interrupts, and making them again. */
const LOANS_COST = 100;
// The states between chances to look. They are few after a success, and grow while there is none. The
// longest, and the margin, also bound the translator's fuel, which must fit 31 bits.
const SHORTEST_INTERVAL = 0x100;
const LONGEST_INTERVAL = 0x3000;
/** Translated code may stop a whole tree early, and must then still have `LEAST_ROOM`. */
const MARGIN = 0x80;
/** Keeps the counts exact in a run that has no limit. */
const MOST_SKIPPED = 2 ** 32;

/**
 * Jumps over the laps of polling and delay loops. It watches one lap, step by step. If that leaves the CPU and RAM
 * as they were but for a counter, and reads from the port only what is steady, the next laps can only do the same.
 */
export class IdleLoops {
  /** Whether every instruction must be run on its own, and be shown to `after`. */
  watching = false;
  /** How many laps have been skipped. */
  skipped = 0;
  private untilChance = SHORTEST_INTERVAL;
  private interval = SHORTEST_INTERVAL;
  private readonly lap: Lap;
  private readonly counter: Counter;
  /** For each site, how many chances to let pass, and how many after the next failure. */
  private readonly waits = new Uint16Array(SITES);
  private readonly penalties = new Uint16Array(SITES);
  private credit = MOST_CREDIT;
  /** States that have not yet been added to the credit. */
  private unpaid = 0;
  private laps = 0;
  private giveUpAt = 0;
  // The start of the lap.
  private readonly registers = new Int32Array(8);
  private pc = 0;
  private ccr = 0;
  private exr = 0;
  private lastRead = 0;
  private states = 0;
  private instructions = 0;

  constructor(private readonly core: Core) {
    this.lap = new Lap(core);
    this.counter = new Counter(core);
  }

  /** The tick up to which the engine may run before it calls `pass`. */
  nextChance(): number {
    const { ticks, lastTick } = this.core;
    return ticks + this.untilChance + MARGIN < lastTick ? ticks + this.untilChance : lastTick;
  }

  /** The engine has run for `states`. If it stopped short of the limit, that is a chance to start watching at `pc`. */
  pass(states: number): void {
    const { core } = this;
    this.unpaid += states;
    if (core.lastTick - core.ticks < LEAST_ROOM || core.mustAsk) {
      this.untilChance = Math.max(1, this.untilChance - states);
      return;
    }
    this.untilChance = this.interval;
    this.interval = Math.min(2 * this.interval, LONGEST_INTERVAL);
    this.consider();
  }

  stop(): void {
    this.watching = false;
    this.core.watch = this.core.counts.lap = undefined;
  }

  after(instruction: Instruction): void {
    const { core, lap } = this;
    const { operation } = instruction.form;
    this.credit--;
    const leaves = operation === 'trapa' || operation === 'rte' || operation === 'sleep';
    if (lap.spoilt || leaves || core.instructions >= this.giveUpAt) return this.stop();
    // Most loops have no counter, so the first lap does not look for one.
    if (this.laps > 0) this.counter.note(instruction);
    if (core.pc !== this.pc) return;
    if (!this.isPlain || this.skip() || ++this.laps === MOST_LAPS) return this.stop();
    this.startLap();
  }

  /** A chance is taken less often where it has led nowhere. */
  private consider(): void {
    const { core, waits } = this;
    this.earn(CREDIT_PER_CHANCE + this.unpaid * CREDIT_PER_STATE);
    this.unpaid = 0;
    if (this.credit < 0) return;
    const site = (core.pc >> 1) & (SITES - 1);
    if (waits[site] > 0) return void waits[site]--;
    if (!this.isPlain) return;
    // A jump ends before the next event, and a loan has none.
    if (core.hasLoans) this.credit -= LOANS_COST;
    core.endLoans();
    // It counts as a failure until it succeeds.
    waits[site] = this.penalties[site];
    this.penalties[site] = (2 * waits[site] + 1) & LONGEST_WAIT;
    this.watching = true;
    this.laps = 0;
    this.giveUpAt = core.instructions + MOST_INSTRUCTIONS;
    core.watch = this.lap;
    this.startLap();
  }

  /** Whether nothing of an earlier instruction lingers. */
  private get isPlain(): boolean {
    const { core } = this;
    return core.counts.isNew && !core.held && core.lateMaskStates === 0 && core.isPrefetchCurrent;
  }

  private earn(credit: number): void {
    this.credit = Math.min(this.credit + credit, MOST_CREDIT);
  }

  private startLap(): void {
    const { core } = this;
    for (let number = 0; number < 8; number++) this.registers[number] = core.words[number];
    this.pc = core.pc;
    this.ccr = core.ccr;
    this.exr = core.exr;
    this.lastRead = core.lastRead;
    this.states = core.states;
    this.instructions = core.instructions;
    if (core.counts.users > 0) core.counts.lap = [];
    this.lap.start(this.laps > 0);
    if (this.laps > 0) this.counter.start();
  }

  /** False if the lap is not yet known to repeat. */
  private skip(): boolean {
    const { core, lap, registers } = this;
    if (!lap.readsRepeat || core.exr !== this.exr || core.lastRead !== this.lastRead || !lap.leftMemory) return false;
    let counts = false;
    for (let number = 0; number < 8; number++) counts ||= registers[number] !== core.words[number];
    if ((counts && this.laps === 0) || (core.ccr ^ this.ccr) & ~(counts ? H : 0)) return false;
    const period = core.states - this.states;
    // An input can come within the last state before the limit, and a device may care whether it was read in that state.
    const end = lap.portReads === 0 ? core.limit : Math.min(core.limit, lap.steadyUntil) - 1;
    let laps = Math.floor(Math.min(end - core.states, MOST_SKIPPED) / period);
    // One lap is left to be run, which puts H right before anything can see it.
    if (counts) laps = Math.min(laps, this.counter.lapsLeft(registers)) - 1;
    if (laps <= 0) return false;
    if (counts) this.counter.advance(registers, laps);
    core.states += laps * period;
    const instructions = laps * (core.instructions - this.instructions);
    core.instructions += instructions;
    for (const counter of core.counts.lap ?? []) core.counts.add(counter, laps);
    this.earn(instructions);
    this.skipped += laps;
    const site = (this.pc >> 1) & (SITES - 1);
    if (laps > 2) {
      this.waits[site] = this.penalties[site] = 0;
      this.untilChance = this.interval = SHORTEST_INTERVAL;
      core.lastReader = -1;
    }
    return true;
  }
}
