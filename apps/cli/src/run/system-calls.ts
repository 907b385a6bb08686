import type { Mcu } from '@h8s/mcu';
import { EXIT } from '../exit';
import { writeError } from '../messages';
import type { RunContext } from './context';
import type { InputSink } from './stdio';

const JSR_INDIRECT = 0x5f;
const [FIRST_CALL, READ, WRITE, LAST_CALL] = [0xc5, 0xc6, 0xc7, 0xcb];

interface Call {
  number: number;
  pc: number;
  sp: number;
  /** What the call's push is about to cover. */
  stack: Uint8Array;
  states: number;
  instructions: number;
}

/** Whether the instruction at `address` takes input from the host. */
export function isReadCall(mcu: Mcu, address: number): boolean {
  return isSystemCall(mcu, address) && mcu.peek(address + 1)[0] === READ;
}

export function isSystemCall(mcu: Mcu, address: number): boolean {
  const [opcode, number] = mcu.peek(address, 2);
  return mcu.chip.ram === 'everywhere' && opcode === JSR_INDIRECT && number >= FIRST_CALL && number <= LAST_CALL;
}

/** The bare machine's calls to its host, as GNU's simulator has them. They never reach the host's files. */
export class SystemCalls implements InputSink {
  private input: Uint8Array = new Uint8Array(0);
  private call: Call | undefined;

  constructor(private readonly context: RunContext) {
    const { mcu, board } = context;
    const { cpu } = mcu;
    const afterwards = board.scheduler.nanoseconds.createTimer(() => this.complete());
    // A call shows as a read of its vector. The JSR then runs to its end, and `complete` undoes it.
    mcu.watch({ start: FIRST_CALL - 1, length: 8 }, () => {
      const pc = cpu.instructionAddress;
      if (this.call || !isSystemCall(mcu, pc)) return;
      const [number] = mcu.peek(pc + 1);
      const sp = cpu.er[7];
      this.call = {
        number,
        pc,
        sp,
        stack: mcu.peek((sp & ~1) - 4, 4),
        states: cpu.states - 1,
        instructions: cpu.instructions,
      };
      afterwards.after(0);
    });
    mcu.onPowerMode((mode) => mode === 'sleep' && this.exit());
    context.attachments.push({ pause: () => void (context.blocked &&= context.inputOpen && this.queued === 0) });
  }

  get queued(): number {
    return this.input.length;
  }

  send(bytes: Uint8Array): void {
    this.input = Buffer.concat([this.input, bytes]);
  }

  private complete(): void {
    const { context } = this;
    const { mcu } = context;
    const { cpu } = mcu;
    const { number, pc, sp, stack, states, instructions } = this.call!;
    this.call = undefined;
    cpu.er[7] = sp;
    mcu.poke((sp & ~1) - 4, stack);
    const space = mcu.addressMask + 1;
    const [descriptor, address] = [cpu.er[0] & 0xffff, cpu.er[1] & (space - 1)];
    const length = Math.min(mcu.mode === 3 ? cpu.er[2] & 0xffff : cpu.er[2] >>> 0, space - address);
    const reads = number === READ && descriptor === 0;
    if (reads && length > 0 && this.queued === 0 && context.inputOpen) {
      // The call is made again once there is input, and the wait takes no emulated time.
      Object.assign(cpu, { pc, states, instructions });
      context.blocked = true;
      return context.board.scheduler.stop();
    }
    cpu.pc = pc + 2;
    cpu.er[0] = reads ? this.read(address, length) : number === WRITE ? this.write(descriptor, address, length) : -1;
  }

  private read(address: number, length: number): number {
    const bytes = this.input.subarray(0, length);
    this.input = this.input.subarray(bytes.length);
    this.context.mcu.cpu.memory.load(address, bytes);
    return bytes.length;
  }

  private write(descriptor: number, address: number, length: number): number {
    const bytes = this.context.mcu.cpu.memory.bytes.subarray(address, address + length);
    if (descriptor > 2) return -1;
    if (descriptor < 2) for (const byte of bytes) this.context.emit(byte);
    else if (!this.context.isReplaying()) writeError(bytes);
    return length;
  }

  private exit(): void {
    const { context } = this;
    const { er, pc } = context.mcu.cpu;
    if ((er[1] & 0xffff) === 0xdead && (er[2] & 0xffff) === 0xbeef)
      context.end({ stop: 'exit', status: (er[0] >> 8) & 0xff });
    else
      context.end({
        stop: 'fault',
        status: EXIT.fault,
        message: `the program aborted with SLEEP at ${context.mcu.describe(pc - 2)}`,
      });
  }
}
