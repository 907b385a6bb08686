/** Those who listen to one of a part's output events. They are observers, so they are no part of its state. */
export class Listeners<Event> {
  private listeners: readonly ((event: Event) => void)[] = [];

  /** Returns a function that stops listening. */
  add(listener: (event: Event) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  emit(event: Event): void {
    for (const listener of this.listeners) listener(event);
  }
}
