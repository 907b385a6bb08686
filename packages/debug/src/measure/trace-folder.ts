import type { TraceEvent } from './trace-events';

/** A loop that makes more different reads than this is not folded. */
const MOST_READS = 32;

interface Read {
  readonly key: string;
  readonly event: TraceEvent;
  repeats: number;
  time: number;
}

function keyOf(event: TraceEvent): string | undefined {
  if (event.kind === 'io' && !event.write) return `${event.chip} ${event.pc} ${event.address} ${event.register}`;
  if (event.kind === 'lpc' && 'port' in event && !event.write) return `${event.chip} ${event.unit} ${event.port}`;
  return undefined;
}

const valueOf = (event: TraceEvent): unknown => ('value' in event ? event.value : undefined);

/** Folds a polling loop. A read is passed on at once, and its identical repeats as a count before anything else. */
export class Folder {
  private reads: Read[] = [];
  private counting = false;

  constructor(private readonly emit: (event: TraceEvent) => void) {}

  add(event: TraceEvent): void {
    const key = keyOf(event);
    const earlier = key === undefined ? undefined : this.reads.find((read) => read.key === key);
    if (earlier && valueOf(earlier.event) === valueOf(event)) {
      earlier.repeats++;
      earlier.time = event.time;
      this.counting = true;
      return;
    }
    if (key === undefined || earlier || this.counting || this.reads.length === MOST_READS) this.flush();
    if (key !== undefined) this.reads.push({ key, event, repeats: 0, time: event.time });
    this.emit(event);
  }

  flush(): void {
    if (this.reads.length === 0) return;
    const repeated = this.reads.filter(({ repeats }) => repeats > 0).sort((a, b) => a.time - b.time);
    this.reads = [];
    this.counting = false;
    for (const { event, repeats, time } of repeated) this.emit({ ...event, time, repeats });
  }
}
