import { type Shape, stopIndex } from './frame';

/** An asynchronous frame on its way in. Its samples are taken late, when the line changes or the frame ends. */
export interface Sampler {
  active: boolean;
  shape: Shape;
  /** When the start bit is sampled, and the time from each sample to the next, in any one unit. */
  first: number;
  period: number;
  /** The samples so far, start bit lowest, and their number. */
  levels: number;
  count: number;
  /** The level of the line since its last edge. */
  level: number;
}

export function idleSampler(): Sampler {
  return { active: false, shape: 0, first: 0, period: 0, levels: 0, count: 0, level: 1 };
}

/** Begins a frame on a line that is low, and returns when its stop bit is sampled. */
export function beginSampling(sampler: Sampler, shape: Shape, first: number, period: number): number {
  sampler.active = true;
  sampler.shape = shape;
  sampler.first = first;
  sampler.period = period;
  sampler.levels = sampler.count = sampler.level = 0;
  return first + stopIndex(shape) * period;
}

/** Takes the samples up to and including `now`, and says whether that completed a frame. */
export function sampleUntil(sampler: Sampler, now: number): boolean {
  const stop = stopIndex(sampler.shape);
  while (sampler.active && sampler.first + sampler.count * sampler.period <= now) {
    sampler.levels |= sampler.level << sampler.count;
    // A start bit that is over by its middle was noise.
    if (sampler.levels & 1) sampler.active = false;
    else if (sampler.count++ === stop) {
      sampler.active = false;
      return true;
    }
  }
  return false;
}
