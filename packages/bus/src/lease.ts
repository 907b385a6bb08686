/**
 * A register's leave for a CPU to access it alone, with no call, until it hears that the lease has ended. Nothing but
 * the CPU's own instructions runs between a write that it holds back and the delivery of that write.
 */
export interface Lease {
  /** What a read gives. Left out if reads must still be made. */
  readonly value?: number;
  /** For a counter: `value` is the count in the cycle `since`. It rises each `period`, a power of two, before `until`. */
  readonly count?: { readonly since: number; readonly period: number; readonly until: number };
  /** Which writes may be held back. Of several, only the last is delivered. */
  readonly writes?: {
    /** The bits that must be as in `expected`. */
    readonly fixed: number;
    readonly expected: number;
    /** The bits of a write that the next read gives back. */
    readonly echo: number;
    /** `cycle` is that of the write. */
    deliver(value: number, cycle: number): void;
  };
  /** If given, accesses go to the loan of the interrupt with this vector, and the lease has no `value`, `count` or `writes`. */
  readonly vector?: number;
  /** For a register that must be selected: the lease holds while the byte at each `address` has these bits. */
  readonly guards?: readonly { readonly address: number; readonly mask: number; readonly value: number }[];
  /** Whether it also ends as soon as anything but the CPU's own instructions runs. */
  readonly brief: boolean;
}

/** What all the leases at one address have in common, so that a CPU can make its code for them no longer than it must. */
export interface LeaseShape {
  /** Only a `timed` lease may be brief or be that of a loan's counter. The other two kinds are for loans alone. */
  readonly kind: 'plain' | 'timed' | 'status' | 'control';
  /** The most guards that one has, up to 2. */
  readonly guards: number;
}

/**
 * What a register that is more than plain storage can promise, so that a CPU need not call it for each access. A later
 * `on` that gives the register a `value`, `read` or `write` withdraws these promises.
 */
export interface LeaseBehaviour {
  /**
   * Promises that what a read gives changes only when the register is written or stored to, or its latch's `endLease` is called.
   * A write that changes only the bits in `free` may come late, with no `sync` and no `update`, and one that
   * changes nothing may not come at all. With no `free`, every write comes on time. `echo` is the bits that read back as
   * they were written, if that is not all. A write comes on time too if it differs from the stored value in `checked`,
   * which are read-only bits.
   */
  lease?: () => { free?: number; echo?: number; checked?: number } | undefined;
  /** For a counter that counts at each multiple of `period` cycles, a power of two, and does no more before `until`. */
  counts?: () => { period: number; until: number } | undefined;
  /** Whether writing this value again and again, with no event in between, comes to the same as the last write alone. */
  repeats?: (written: number) => boolean;
}
