/** The states of manual figure 20.1. */
export type PowerMode =
  | 'reset'
  | 'high-speed'
  | 'medium-speed'
  | 'sleep'
  | 'software-standby'
  | 'hardware-standby'
  | 'watch'
  | 'subactive'
  | 'subsleep';

/** What the mode pins select: mode 2 is advanced, mode 3 is normal. */
export type OperatingMode = 2 | 3 | 'boot';

/** Which oscillator makes φ in each mode. */
export const SOURCE: Readonly<Record<PowerMode, 'main' | 'sub' | 'none'>> = {
  reset: 'main',
  'high-speed': 'main',
  'medium-speed': 'main',
  sleep: 'main',
  subactive: 'sub',
  subsleep: 'sub',
  watch: 'none',
  'software-standby': 'none',
  'hardware-standby': 'none',
};

export interface SleepBits {
  SSBY: number;
  PSS: number;
  DTON: number;
  LSON: number;
}

/** Where SLEEP leads (manual 20.4 to 20.11); undefined for a setting that the manual does not list. */
export function sleepTarget(from: PowerMode, { SSBY, PSS, DTON, LSON }: SleepBits): PowerMode | undefined {
  if (from === 'subactive') {
    if (!PSS) return undefined;
    if (!SSBY) return LSON ? 'subsleep' : undefined;
    if (!DTON) return 'watch';
    return LSON ? undefined : 'high-speed';
  }
  if (!SSBY || !PSS) return LSON ? undefined : SSBY ? 'software-standby' : 'sleep';
  if (from === 'medium-speed') return undefined;
  if (!DTON) return 'watch';
  return LSON ? 'subactive' : undefined;
}
