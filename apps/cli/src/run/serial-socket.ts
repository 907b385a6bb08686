import type { Socket } from 'node:net';
import { say } from '../messages';
import { listen, LOOPBACK } from './listen';
import type { RunContext } from './context';
import type { InputSink } from './stdio';

/** How much is kept for a client that has not come yet or does not read, and read ahead from one that floods. */
const BACKLOG = 1 << 16;

/** Puts the serial line on a loopback socket. It serves one client at a time, and a new one takes over. */
export async function attachSerialSocket(context: RunContext, sink: InputSink, port: number): Promise<void> {
  const { createServer } = await import('node:net');
  let client: Socket | undefined;
  let unsent: number[] = [];
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    client?.destroy();
    client = socket;
    socket.on('data', (bytes) => {
      sink.send(bytes);
      if (sink.queued > BACKLOG) socket.pause();
      context.wake();
    });
    socket.on('error', () => socket.destroy()).on('close', () => client === socket && (client = undefined));
    socket.on('drain', () => context.wake());
    context.wake();
  });
  say(`the serial line is on ${LOOPBACK}:${await listen(server, port)}`);
  server.unref();
  context.inputOpen = true;
  context.onOutput((byte) => unsent.push(byte));
  const pause = (): void => {
    if (sink.queued <= BACKLOG) client?.resume();
    if (client && unsent.length > 0) client.write(Uint8Array.from(unsent));
    unsent = client ? [] : unsent.slice(-BACKLOG);
    context.blocked = client?.writableNeedDrain ?? false;
  };
  context.attachments.push({
    pause,
    finish() {
      pause();
      client?.destroySoon();
      server.close();
    },
  });
}
