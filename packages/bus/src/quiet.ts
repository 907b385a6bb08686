interface Shared {
  /** Whether a restore is under way. It is only ever true inside one synchronous call. */
  quiet: boolean;
  pinsMade: number;
}

// The bundled CLI and a user's own chip or part each bring a copy of this package, and their pins share wires.
export const shared = ((globalThis as Record<symbol, Shared | undefined>)[Symbol.for('@h8s/bus')] ??= {
  quiet: false,
  pinsMade: 0,
});

/** Runs `action` while no pin or line tells its listeners of a change, as a restore needs. */
export function quietly(action: () => void): void {
  const outer = shared.quiet;
  shared.quiet = true;
  try {
    action();
  } finally {
    shared.quiet = outer;
  }
}
