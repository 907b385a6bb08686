import type { Line } from '@h8s/bus';
import type { Channel } from './counters';
import { ICF } from './registers';

/**
 * The interrupt requests of a pair. A set of them is a mask of their flags, with the lower channel's shifted up by 8.
 * An enable has the place of its flag: in the channel's TCR, or for the lower channel's ICF in the upper one's TCSR.
 */
export class Requests {
  /** Those that exist, and those whose lines are active. */
  private wired = 0;
  private active = 0;
  private readonly all: { flag: number; line: Line }[] = [];

  constructor(
    private readonly upper: Channel,
    private readonly lower: Channel,
  ) {}

  add(flag: number, line: Line): Line {
    this.all.push({ flag, line });
    this.wired |= flag;
    return line;
  }

  /** Brings the lines up to date, and gives the flags that would now raise a request. */
  update(): number {
    // A listener may write a register, so nothing is carried from one line to the next.
    for (;;) {
      const { upper, lower } = this;
      const flags = upper.TCSR.stored | (lower.TCSR.stored << 8);
      const enabled = (upper.TCR.stored | (((lower.TCR.stored & ~ICF) | (upper.TCSR.stored & ICF)) << 8)) & this.wired;
      const changed = (flags & enabled) ^ this.active;
      if (changed === 0) return enabled & ~flags;
      this.flipFirst(changed);
    }
  }

  /** A restore has set the lines. */
  recount(): void {
    this.active = this.all.reduce((active, { flag, line }) => (line.active ? active | flag : active), 0);
  }

  private flipFirst(changed: number): void {
    let index = 0;
    while ((this.all[index].flag & changed) === 0) index++;
    const { flag, line } = this.all[index];
    this.active ^= flag;
    line.set((this.active & flag) !== 0);
  }
}
