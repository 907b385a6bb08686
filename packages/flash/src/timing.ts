import { formatDuration } from '@h8s/bus';
import { EARLY_TRIES, MOST_TRIES, PULSES, WAITS } from './assumptions';
import type { Report } from './hazards';

export type Step = keyof typeof WAITS;

/** Where firmware stands in the flowcharts of manual 18.8. It decides hazards only, never what the cells do. */
export interface Timing {
  /** The step whose wait is running, and when it was taken. */
  step: Step | null;
  since: number;
  /** What the last pulse was on, such as `line 3`, and the tries on that so far. */
  target: string;
  tries: number;
  /** Whether the next program pulse may be an additional one. */
  additional: boolean;
}

export function initialTiming(): Timing {
  return { step: null, since: 0, target: '', tries: 0, additional: false };
}

/** Firmware does `action`, which the running wait must precede. */
export function endWait(timing: Timing, now: number, action: string, report: Report): void {
  const { step, since } = timing;
  timing.step = null;
  if (step === null || now - since >= WAITS[step]) return;
  const [waited, least] = [now - since, WAITS[step]].map(formatDuration);
  report('flash-short-wait', `${action} came ${waited} after ${step}, which needs ${least}`);
}

export function beginWait(timing: Timing, now: number, step: Step): void {
  timing.step = step;
  timing.since = now;
}

/** Counts a completed pulse, and holds its width against the kind that is due. */
export function checkPulse(timing: Timing, erase: boolean, target: string, width: number, report: Report): void {
  if (target !== timing.target) Object.assign(timing, { target, tries: 0, additional: false });
  // Firmware may leave the additional pulse out, so the nearer width tells which was meant.
  const additional = timing.additional && width < (PULSES.additional[1] + PULSES.early[0]) / 2;
  if (!additional) timing.tries++;
  const early = timing.tries <= EARLY_TRIES;
  timing.additional = !erase && !additional && early;

  const [least, most] = PULSES[erase ? 'erase' : additional ? 'additional' : early ? 'early' : 'late'];
  if (width < least || width > most) {
    const name = additional ? 'the additional pulse' : `try ${timing.tries}`;
    const range = `${formatDuration(least)} to ${formatDuration(most)}`;
    const detail = `${name} on ${target} took ${formatDuration(width)}, not ${range}`;
    report(width < least ? 'flash-short-pulse' : 'flash-long-pulse', detail);
  }
  if (timing.tries === MOST_TRIES[erase ? 'erase' : 'program'] + 1) {
    report('flash-too-many-tries', `try ${timing.tries} on ${target}`);
  }
}
