import { Board } from '@h8s/board';
import type { Lpc } from '@h8s/lpc';
import { PcHost, type PcHostOptions } from '@h8s/parts';
import { Program, type Variables, word } from './program';

/** As in lpc.c. */
export const [INIT, SEND, SEND_BLOCK, WITHDRAW, SIGNAL, SOFTWARE_RESET, SOFTWARE_SHUTDOWN] = [1, 2, 3, 4, 5, 6, 7];

/** Bits of HICR0. */
export const [CHANNELS, FGA20E, OUTPUTS] = [0xe0, 0x10, 0x07];

/** With LADR3 = H'A24B: the data port of each channel, and TWR0. A command port is 4 above its data port. */
export const PORTS = [NaN, 0x60, 0x62, 0xa24a];
export const TWR = 0xa250;

export type HostOptions = Pick<PcHostOptions, 'cycles' | 'serirq' | 'activeHigh'>;

/** The chip and a PC. With `settings` null, the firmware has yet to start the LPC. */
export function lpcBench(options: HostOptions, settings: Variables | null = {}) {
  const board = new Board();
  const { scheduler } = board;
  const chip = new Program(board, 'lpc');
  const lpc = chip.mcu.units.lpc as Lpc;
  const host = board.addPart('pc', new PcHost({ scheduler, lpc, handleInterrupts: false, ...options }));
  for (const [pin, input] of Object.entries({ P80: 'PME', P81: 'A20', PB0: 'SMI', PB1: 'SCI' }))
    board.connect(pin, `pc.${input}`);
  /** Long enough for a handler or a few SERIRQ cycles. */
  const settle = () => scheduler.runFor('60us');
  const start = (variables: Variables) => {
    chip.call(INIT, { enables: CHANNELS, address: word(0xa24b), selects: 0x03, ...variables });
    // As a PC does at power-on. Its first SERIRQ cycle after that names the mode.
    host.reset('20us');
    settle();
  };
  if (settings) start(settings);
  return {
    board,
    chip,
    host,
    settle,
    start,
    /** Writes as a driver does: once IBF is 0. */
    write(port: number, ...bytes: number[]) {
      for (const byte of bytes) {
        for (let looks = 0; host.inb(port | 4) & 2; looks++) if (looks > 1000) throw new Error('IBF stays 1');
        host.outb(port, byte);
      }
    },
    /** Has the firmware send one byte, announced by these bits of SIRQCR0 and SIRQCR1. */
    send(channel: number, byte: number, irqs0 = 0, irqs1 = 0) {
      chip.call(SEND, { channel, out: [byte], out_count: 1, irqs0, irqs1 });
      settle();
    },
  };
}
