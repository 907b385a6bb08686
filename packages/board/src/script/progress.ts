/** How far a script has come, as plain data. */
export interface Progress {
  /** Tells this script's progress from another's. */
  fingerprint: number;
  status: 'idle' | 'playing' | 'passed' | 'failed';
  startedAt: number;
  index: number;
  /** When the present step began; -1 until it has. */
  stepAt: number;
  /** Whether a listener has seen the step come true. */
  met: boolean;
  /** The id of the operation under way, or -1; and when to run the next. */
  awaited: number;
  retryAt: number;
  /** What the last operation gave, in words, and whether that is the last word. */
  seen: string;
  hopeless: boolean;
  /** What each stream has brought and no step has used. */
  heard: string[];
  failure: string;
}

export const idle = (fingerprint: number, streams: number): Progress => ({
  fingerprint,
  status: 'idle',
  startedAt: 0,
  index: 0,
  stepAt: -1,
  met: false,
  awaited: -1,
  retryAt: 0,
  seen: '',
  hopeless: false,
  heard: Array.from({ length: streams }, () => ''),
  failure: '',
});
