import type { Board } from '@h8s/board';
import { InputError } from '@h8s/bus';
import { type Decoder, type Signal, signalsOf, VcdWriter } from '@h8s/debug';
import { MOST_TRACKS, type Track } from '../project/project';
import { type Annotation, decoderOf } from './buses';
import { EdgeRing, Log } from './ring';

/** For each wire, which is 1 MB, and for each bus. */
export const ANALYSER_LIMITS = { edges: 1 << 17, annotations: 4096 };

/** What to draw. With `follow` the window ends at the present, or just after the last activity of that track. */
export interface Window {
  end: number;
  span: number;
  width: number;
  follow: 'present' | number | null;
}

export interface TrackPicture {
  wires: { name: string; columns: Uint8Array }[];
  annotations: Annotation[] | null;
  problem: string | null;
}

export interface Picture {
  from: number;
  span: number;
  /** The stretch of time that is on record. */
  since: number;
  until: number;
  tracks: TrackPicture[];
}

interface Probe {
  key: string;
  wires: { signal: Signal; ring: EdgeRing }[];
  decoder?: Decoder;
  log: Log<Annotation>;
  problem: string | null;
  stops: (() => void)[];
}

/** Records chosen signals in rings, and decodes them as they come. */
export class Analyser {
  private probes: Probe[] = [];
  /** When recording was switched off. */
  private endedAt: number | null = null;

  constructor(
    private readonly board: Board,
    private readonly isLive: () => boolean,
  ) {}

  /** Throws an `InputError` if the board cannot show this track. */
  check({ kind, signals, bitRate }: Track): Signal[] {
    const wanted = kind === 'i2c' || kind === 'ps2' ? 2 : 1;
    if (signals.length !== wanted) throw new InputError(`this needs ${wanted === 1 ? 'one signal' : 'two signals'}`);
    if (bitRate !== null && !(bitRate >= 1 && bitRate <= 1e7)) throw new InputError('a bit rate is from 1 to 10000000');
    if (kind !== 'signal') signals.forEach((name) => this.board.pin(name));
    return signalsOf(this.board, signals);
  }

  /** Tracks that stay keep what they have recorded. */
  setTracks(tracks: readonly Track[]): void {
    const old = this.probes;
    this.probes = tracks.slice(0, MOST_TRACKS).map((track) => {
      const key = JSON.stringify([track.kind, track.signals, track.bitRate]);
      const index = old.findIndex((probe) => probe.key === key);
      return index < 0 ? this.create(track, key) : old.splice(index, 1)[0];
    });
    old.forEach(detach);
  }

  /** Switching it on starts a new record. While it is off the board pays nothing for it. */
  setRecording(on: boolean): void {
    if (on === (this.endedAt === null)) return;
    this.endedAt = on ? null : this.now;
    this.probes.forEach(on ? (probe) => this.attach(probe) : detach);
  }

  /** The board has gone back in time. */
  rewind(): void {
    if (this.endedAt !== null) return;
    const { now } = this;
    for (const probe of this.probes) {
      for (const { signal, ring } of probe.wires) ring.rewind(now, signal.level);
      probe.log.keep(({ end }) => end <= now);
      restartDecoder(probe);
    }
  }

  picture({ end, span, width, follow }: Window): Picture {
    const until = this.endedAt ?? this.now;
    if (this.endedAt === null && this.isLive()) for (const { decoder } of this.probes) decoder?.advance(until - 1);
    const last = typeof follow === 'number' ? this.lastActivity(follow) : undefined;
    const since = Math.min(until, ...this.wires.map(({ ring }) => ring.since));
    const from = follow === null ? end - span : Math.max(since, (last === undefined ? until : last + span / 20) - span);
    const tracks = this.probes.map(({ wires, decoder, log, problem }) => ({
      wires: wires.map(({ signal, ring }) => ({ name: signal.name, columns: ring.columns(from, span, width, until) })),
      annotations: decoder ? thin(log.items, from, span, width) : null,
      problem,
    }));
    return { from, span, until, since, tracks };
  }

  /** The next or the previous edge of one track, or of any. */
  edge(time: number, direction: 1 | -1, track: number | null): number | null {
    const wires = track === null ? this.wires : (this.probes[track]?.wires ?? []);
    const times = wires.flatMap(({ ring }) => ring.neighbour(time, direction) ?? []);
    return times.length === 0 ? null : direction > 0 ? Math.min(...times) : Math.max(...times);
  }

  /** The record as a Value Change Dump, from the time at which every signal is known. */
  vcd(): string {
    const key = ({ scope, name }: Signal): string => `${scope}.${name}`;
    const wires = this.wires.filter(
      ({ signal }, n, all) => all.findIndex((each) => key(each.signal) === key(signal)) === n,
    );
    if (wires.length === 0) throw new InputError('the analyser has no signal to export');
    const text: string[] = [];
    const writer = new VcdWriter(
      wires.map(({ signal }) => signal),
      (part) => void text.push(part),
    );
    const rings = wires.map(({ ring }) => ring);
    const since = Math.max(...rings.map((ring) => ring.since));
    writer.start(
      since,
      rings.map((ring) => ring.levelAt(since)),
    );
    const next = rings.map((ring) => ring.after(since));
    const timeOf = (n: number): number => (next[n] < rings[n].end ? rings[n].at(next[n]) : Infinity);
    for (;;) {
      let first = 0;
      for (let n = 1; n < rings.length; n++) if (timeOf(n) < timeOf(first)) first = n;
      if (timeOf(first) === Infinity) break;
      writer.change(timeOf(first), first, rings[first].levelBefore(++next[first]));
    }
    writer.advance(this.endedAt ?? this.now);
    return text.join('');
  }

  private get now(): number {
    return this.board.scheduler.now;
  }

  private get wires(): Probe['wires'] {
    return this.probes.flatMap(({ wires }) => wires);
  }

  private lastActivity(track: number): number | undefined {
    return this.probes[track]?.log.items.at(-1)?.end ?? this.edge(Infinity, -1, track) ?? undefined;
  }

  private create(track: Track, key: string): Probe {
    const probe: Probe = { key, wires: [], log: new Log(ANALYSER_LIMITS.annotations), problem: null, stops: [] };
    try {
      probe.wires = this.check(track).map((signal) => ({ signal, ring: new EdgeRing(ANALYSER_LIMITS.edges) }));
      probe.decoder = decoderOf(this.board, track, (item) => probe.log.push(item));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      probe.problem = error.message;
    }
    if (this.endedAt === null) this.attach(probe);
    else for (const { signal, ring } of probe.wires) ring.restart(this.now, signal.level);
    return probe;
  }

  private attach(probe: Probe): void {
    const { wires, decoder } = probe;
    probe.log.keep(() => false);
    restartDecoder(probe);
    probe.stops = wires.map(({ signal, ring }, n) => {
      ring.restart(this.now, signal.level);
      return signal.onChange((level) => {
        if (!this.isLive()) return;
        ring.push(this.now, level);
        decoder?.edge(this.now, decoder.wires[n], level);
      });
    });
  }
}

function detach(probe: Probe): void {
  for (const stop of probe.stops.splice(0)) stop();
}

function restartDecoder({ decoder, wires }: Probe): void {
  decoder?.start(Object.fromEntries(decoder.wires.map((name, n) => [name, wires[n].signal.level])));
}

/** The annotations in a window. Those too close to tell apart become one with no words. */
function thin(items: readonly Annotation[], from: number, span: number, width: number): Annotation[] {
  const least = (3 * span) / width;
  const shown: Annotation[] = [];
  let lastStart = -Infinity;
  for (const item of items) {
    if (item.end < from || item.start > from + span) continue;
    const last = shown.at(-1);
    if (last && item.end - lastStart < least) {
      const tone = last.tone === 'error' || item.tone === 'error' ? 'error' : 'data';
      shown[shown.length - 1] = { start: last.start, end: item.end, label: '', short: '', tone };
    } else shown.push(item);
    lastStart = item.start;
  }
  return shown;
}
