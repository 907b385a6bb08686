import { CHR, MP, ODD, PE, SDIR, SINV, STOP } from './rig';

/** The data bits of a byte in the order of the line. */
export function dataLevels(SMR: number, SCMR: number, byte: number): number[] {
  const levels = [...byte.toString(2).padStart(8, '0')].map(Number);
  if (SMR & CHR) levels.shift();
  if (SMR & CHR || !(SCMR & SDIR)) levels.reverse();
  return levels.map((level) => (SCMR & SINV ? 1 - level : level));
}

/** Table 12.8, a level for each bit. */
export function frameLevels(SMR: number, SCMR: number, byte: number, multiprocessorBit = 0): number[] {
  const data = dataLevels(SMR, SCMR, byte);
  const ones = data.filter(Boolean).length + (SMR & ODD ? 1 : 0);
  const extra = SMR & MP ? [multiprocessorBit] : SMR & PE ? [ones % 2] : [];
  return [0, ...data, ...extra, ...(SMR & STOP ? [1, 1] : [1])];
}

/** The edges of a line that is idle until `start`, and then carries `levels`. */
export function edgesOf(levels: readonly number[], start: number, period: number): [number, number][] {
  return levels.flatMap((level, i) => (level === (levels[i - 1] ?? 1) ? [] : [[start + i * period, level]]));
}

/** An asynchronous channel that is enabled at cycle 0 and then does its work state by state. */
export class NaiveSci {
  flags = { TDRE: 1, RDRF: 0, ORER: 0, FER: 0, PER: 0, TEND: 1, MPB: 0 };
  TDR = 0xff;
  RDR = 0;
  TxD = 1;
  RxD = 1;
  private states = 0;
  private TSR: number | undefined;
  private out: number[];
  private untilStop = -1;
  private samples: number[] | undefined;
  private armed = false;
  private halves = 0;

  constructor(
    private readonly SMR: number,
    private readonly SCMR: number,
    private readonly BRR: number,
  ) {
    this.out = frameLevels(SMR, SCMR, 0).map(() => 1);
  }

  get SSR(): number {
    return parseInt(`${Object.values(this.flags).join('')}0`, 2);
  }

  /** Call it when RxD or an error flag has changed. */
  look(): void {
    const { ORER, FER, PER } = this.flags;
    if (this.RxD === 0 && !this.samples && !(ORER || FER || PER)) this.armed = true;
  }

  tick(): void {
    const halves = this.states++ / (this.BRR + 1);
    if (!Number.isInteger(halves)) return;
    if (halves % 32 === 0) this.transmit();
    if (this.samples && ++this.halves % 32 === 15) this.sample(this.samples);
    else if (this.armed && halves % 2 === 1) [this.samples, this.halves, this.armed] = [[], 0, false];
  }

  private load(): void {
    if (this.flags.TDRE || this.TSR !== undefined) return;
    this.TSR = this.TDR;
    this.flags.TDRE = 1;
  }

  private transmit(): void {
    if (this.out.length === 0) {
      this.load();
      if (this.TSR === undefined) return;
      this.out = frameLevels(this.SMR, this.SCMR, this.TSR);
      this.untilStop = this.out.length - (this.SMR & STOP ? 2 : 1);
      this.TSR = undefined;
    }
    this.TxD = this.out.shift()!;
    if (this.untilStop-- !== 0) return;
    if (this.flags.TDRE) this.flags.TEND = 1;
    this.load();
  }

  private sample(samples: number[]): void {
    const { SMR, SCMR, flags } = this;
    samples.push(this.RxD);
    if (samples[0] === 0 && samples.length < frameLevels(SMR & ~STOP, SCMR, 0).length) return;
    this.samples = undefined;
    if (samples[0] === 0) {
      const data = samples.slice(1, SMR & CHR ? 8 : 9).join();
      let byte = 0;
      while (dataLevels(SMR, SCMR, byte).join() !== data) byte++;
      const extra = samples.length - 2;
      if (SMR & MP) flags.MPB = samples[extra];
      else if (samples[extra] !== frameLevels(SMR, SCMR, byte)[extra]) flags.PER = 1;
      if (this.RxD === 0) flags.FER = 1;
      if (flags.RDRF) flags.ORER = 1;
      else this.RDR = byte;
      if (!flags.FER && !flags.PER) flags.RDRF = 1;
    }
    this.look();
  }
}
