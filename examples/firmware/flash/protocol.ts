// What a host says to a chip in boot mode (manual 18.7.1), and then to the routine of routine.c.
import type { Image } from '@h8s/image';

const LINE_BYTES = 128;
const ACK = 0x06;

export interface Step {
  what: string;
  send: number[];
  expect: number[];
}

/** The lines of flash that an image touches, by address, with H'FF where it says nothing. */
function linesOf({ segments }: Image): Map<number, number[]> {
  const lines = new Map<number, number[]>();
  for (const { address, data } of segments) {
    data.forEach((byte, n) => {
      const offset = (address + n) % LINE_BYTES;
      const start = address + n - offset;
      if (!lines.has(start)) lines.set(start, Array<number>(LINE_BYTES).fill(0xff));
      lines.get(start)![offset] = byte;
    });
  }
  return lines;
}

function writeLine([address, data]: [number, number[]]): Step {
  const body = [address >> 16, (address >> 8) & 0xff, address & 0xff, ...data];
  const check = -body.reduce((sum, byte) => sum + byte) & 0xff;
  return { what: `the line at 0x${address.toString(16)}`, send: [0x57, ...body, check], expect: [ACK] };
}

/** Every exchange, from a chip that has just entered boot mode to its reset into `application`. */
export function conversation(routine: Uint8Array, application: Image): Step[] {
  const length = [routine.length >> 8, routine.length & 0xff];
  return [
    { what: 'the bit rate', send: [0x00], expect: [0x00] },
    { what: 'the greeting', send: [0x55], expect: [0xaa] },
    { what: "the routine's length", send: length, expect: length },
    { what: 'the routine', send: [...routine], expect: [...routine, 0xaa, ACK] },
    ...[...linesOf(application)].map(writeLine),
    { what: 'the reset', send: [0x52], expect: [ACK] },
  ];
}
