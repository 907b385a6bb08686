import type { SourceLine, SymbolTable } from '@h8s/image';
import type { Mcu } from '@h8s/mcu';
import { CodeCache } from './code-cache';
import { lcovOf, listingOf } from './coverage-files';

/** How often the instruction at an address has run. */
export interface CoveredInstruction {
  address: number;
  count: number;
  /** For a conditional branch, how many of those times it was taken. Otherwise 0. */
  taken: number;
}

interface Site {
  readonly counts: CoveredInstruction;
  /** The condition field of Bcc; 1, which is BRN's, for anything else. */
  readonly condition: number;
}

/** Whether Bcc branches. Each odd condition is the opposite of the even one before it. */
function holds(condition: number, ccr: number): boolean {
  const c = ccr & 1;
  const v = (ccr >> 1) & 1;
  const z = (ccr >> 2) & 1;
  const n = (ccr >> 3) & 1;
  const odd = ((c | z) << 1) | (c << 2) | (z << 3) | (v << 4) | (n << 5) | ((n ^ v) << 6) | ((z | (n ^ v)) << 7);
  return ((odd >> (condition >> 1)) & 1) === (condition & 1);
}

/** Counts instructions and branches from now on. Time that a debugger goes over again counts once. */
export class Coverage {
  private readonly counts = new Map<number, CoveredInstruction>();
  private readonly unobserve: () => void;
  /** The instruction that began last. It counts once it is complete: at a breakpoint it may never be. */
  private begun: CoveredInstruction | undefined;
  private taken = false;
  private completed: number;

  constructor(private readonly mcu: Mcu) {
    const { cpu } = mcu;
    this.completed = cpu.instructions;
    const code = new CodeCache<Site>(mcu, (address, { flow }, bytes) => {
      const counts = this.counts.get(address) ?? { address, count: 0, taken: 0 };
      this.counts.set(address, counts);
      return { counts, condition: flow !== 'branch' ? 1 : bytes[0] === 0x58 ? bytes[1] >> 4 : bytes[0] & 15 };
    });
    this.unobserve = mcu.observe({
      instruction: (pc) => {
        if (cpu.instructions < this.completed) return;
        this.settle();
        const { counts, condition } = code.at(pc);
        this.begun = counts;
        this.taken = condition !== 1 && holds(condition, cpu.ccr);
        this.completed = cpu.instructions;
      },
    });
  }

  /** Those that have run, in order of address. */
  instructions(): CoveredInstruction[] {
    this.settle();
    const run = [...this.counts.values()].filter(({ count }) => count > 0);
    return run.map((each) => ({ ...each })).sort((a, b) => a.address - b.address);
  }

  /** An lcov tracefile with lines, functions and branches. `lines` is what `readSourceLines` gives. */
  toLcov(lines: readonly SourceLine[], symbols?: SymbolTable): string {
    return lcovOf(this.mcu, this.instructions(), lines, symbols);
  }

  /** A disassembly, with counts, of the code that ran and the code that it can be seen to lead to. */
  toListing(): string {
    return listingOf(this.mcu, this.instructions());
  }

  /** Stops counting. The counts can still be read. */
  stop(): void {
    this.settle();
    this.begun = undefined;
    this.unobserve();
  }

  private settle(): void {
    const { begun } = this;
    if (!begun || this.mcu.cpu.instructions <= this.completed) return;
    begun.count++;
    if (this.taken) begun.taken++;
    this.begun = undefined;
    this.completed++;
  }
}
