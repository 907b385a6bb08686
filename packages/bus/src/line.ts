import { Listeners } from './listeners';
import { shared } from './quiet';

/** A one-way signal inside a chip: an interrupt request, a trigger, or a setting that another unit holds. */
export class Line {
  private current: boolean;
  private readonly listeners = new Listeners<[active: boolean]>();

  /** `handler` is the owner's own listener, for an input. */
  constructor(handler?: (active: boolean) => void, active = false) {
    this.current = active;
    if (handler) this.listeners.add(handler);
  }

  get active(): boolean {
    return this.current;
  }

  get listenerCount(): number {
    return this.listeners.size;
  }

  set(active: boolean): void {
    if (active !== this.current) this.change(active);
  }

  /** Goes active and inactive again in no time. */
  pulse(): void {
    this.set(true);
    this.set(false);
  }

  /** Returns a function that stops listening. */
  onChange(listener: (active: boolean) => void): () => void {
    return this.listeners.add(listener);
  }

  /** Makes `input` follow this line. */
  feed(input: Line): void {
    input.set(this.current);
    this.onChange((active) => input.set(active));
  }

  /** Apart from `set`, so that the usual case of no change is small enough to be inlined. */
  private change(active: boolean): void {
    this.current = active;
    if (!shared.quiet) this.listeners.emitOne(active);
  }
}
