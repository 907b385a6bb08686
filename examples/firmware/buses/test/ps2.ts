import type { Board } from '@h8s/board';
import type { Pin } from '@h8s/bus';
import { Program } from './program';

/** As in ps2.c. */
export const [INIT, RECEIVE, LISTEN, SEND, SEND_BY_INTERRUPT, ABORT, INHIBIT] = [1, 2, 3, 4, 5, 6, 7];
export const [DONE, NOT_ACKNOWLEDGED, TOO_LATE] = [0, 1, 2];

export class Ps2Host extends Program {
  constructor(board: Board, { pins }: { pins: { clock: Pin; data: Pin } }, channel = 0) {
    super(board, 'ps2');
    board.connect(`PA${2 + 2 * channel}`, pins.clock);
    board.connect(`PA${3 + 2 * channel}`, pins.data);
    this.call(INIT, { channel });
  }

  get received(): number[] {
    return this.list('received');
  }

  /** PER and KBS of each byte. */
  get flags(): number[] {
    return this.list('received_flags', 'received_count');
  }
}
