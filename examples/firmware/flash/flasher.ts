// Programs a chip that waits in boot mode behind a loopback port, and then shows what the new firmware prints.
//
//   h8s run --boot --flash chip.bin --serial tcp:4000
//   tsx examples/firmware/flash/flasher.ts 4000 examples/firmware/images/hello.mot
import { readImage } from '@h8s/image';
import { readFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { conversation } from './protocol';

/** How long the chip may be silent in mid-conversation, in milliseconds. */
const PATIENCE = 10_000;

async function* bytesOf(socket: Socket): AsyncGenerator<number> {
  for await (const chunk of socket) yield* chunk as Buffer;
}

async function flash(port: number, path: string): Promise<void> {
  const routine = readFileSync(new URL('../images/boot-routine.bin', import.meta.url));
  const steps = conversation(routine, readImage(readFileSync(path), { name: path }));
  const socket = connect({ host: '127.0.0.1', port, noDelay: true });
  socket.setTimeout(PATIENCE, () => socket.destroy(new Error('the chip does not answer: is it in boot mode?')));
  const replies = bytesOf(socket);
  try {
    for (const { what, send, expect } of steps) {
      socket.write(Uint8Array.from(send));
      for (const wanted of expect) {
        const { value, done } = await replies.next();
        if (done) throw new Error(`the line closed during ${what}`);
        if (value !== wanted) throw new Error(`the chip answered 0x${value.toString(16)} to ${what}`);
      }
    }
    console.error(`programmed ${path}`);
    socket.setTimeout(0);
    for await (const byte of replies) process.stdout.write(Uint8Array.of(byte));
  } finally {
    socket.destroy();
  }
}

const [port, path, ...extra] = process.argv.slice(2);
if (!/^\d+$/.test(port ?? '') || path === undefined || extra.length > 0) {
  console.error('usage: flasher.ts PORT IMAGE');
  process.exitCode = 2;
} else {
  await flash(Number(port), path).catch((error: Error) => {
    console.error(`flasher: ${error.message}`);
    process.exitCode = 1;
  });
}
