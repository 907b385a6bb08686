import { Engine } from './engine';

export interface Request {
  id: number;
  method: keyof Engine;
  args: unknown[];
}

export type Reply =
  { id: number; value: unknown; time: number } | { id: number; error: string } | { id: number; progress: number };

const engine = new Engine(() => performance.now());

// A timer of no delay is held back by 4 ms, and a message is not.
const { port1, port2 } = new MessageChannel();
let planned = false;

function plan(delay: number | null): void {
  planned = delay !== null;
  if (delay === 0) port2.postMessage(null);
  else if (delay !== null) setTimeout(turn, delay);
}

function turn(): void {
  plan(engine.turn());
}

port1.onmessage = turn;

self.onmessage = async ({ data: { id, method, args } }: MessageEvent<Request>) => {
  const report = (progress: number): void => self.postMessage({ id, progress } satisfies Reply);
  try {
    const answer: unknown = Reflect.apply(engine[method], engine, method === 'explore' ? [...args, report] : args);
    const value: unknown = answer instanceof Promise ? await answer : answer;
    self.postMessage({ id, value, time: engine.time() } satisfies Reply);
  } catch (error) {
    self.postMessage({ id, error: error instanceof Error ? error.message : String(error) } satisfies Reply);
  }
  if (!planned) plan(0);
};
