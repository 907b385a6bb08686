import type { Engine } from '../engine/engine';
import type { Reply, Request } from '../engine/worker';

export type Method = keyof Engine;
export type Args<Name extends Method> = Parameters<Engine[Name]>;
export type Answer<Name extends Method> = Awaited<ReturnType<Engine[Name]>>;

/** An engine in a worker of its own. */
export class Client {
  /** The machine that the latest answer came from, and its time then. */
  loaded = 0;
  time = 0;
  onProgress: ((share: number) => void) | undefined;
  private readonly worker = new Worker(new URL('../engine/worker.ts', import.meta.url), { type: 'module' });
  private readonly waiting = new Map<
    number,
    { method: Method; resolve(value: unknown): void; reject(error: Error): void }
  >();
  private lastId = 0;
  private failure: Error | undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('progress' in data) return this.onProgress?.(data.progress);
      const call = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ('error' in data) return call?.reject(new Error(data.error));
      if (call?.method === 'load') this.loaded = (data.value as Answer<'load'>).id;
      this.time = data.time;
      call?.resolve(data.value);
    };
    this.worker.onerror = ({ message }) => {
      this.failure = new Error(`the emulator has stopped (${message ?? 'it could not be loaded'}): reload the page`);
      for (const { reject } of this.waiting.values()) reject(this.failure);
      this.waiting.clear();
    };
  }

  /** Answers come in the order of the calls, but for those of the engine's asynchronous methods. */
  ask<Name extends Method>(method: Name, ...args: Args<Name>): Promise<Answer<Name>> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.waiting.set(++this.lastId, { method, resolve, reject });
      this.worker.postMessage({ id: this.lastId, method, args } satisfies Request);
    });
  }

  /** Ends the worker at once. Calls that are under way get no answer. */
  close(): void {
    this.worker.terminate();
  }
}

const emulator = new Client();

/** The machine and the moment of the latest answer. The store learns of both a little later. */
export const lastAnswered = (): { machine: number; time: number } => ({
  machine: emulator.loaded,
  time: emulator.time,
});

/** Calls the engine that runs the machine. */
export const ask = emulator.ask.bind(emulator);
