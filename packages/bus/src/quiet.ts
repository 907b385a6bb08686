/** Whether a restore is under way. It is only ever true inside one synchronous call. */
export let quiet = false;

/** Runs `action` while no pin or line tells its listeners of a change, as a restore needs. */
export function quietly(action: () => void): void {
  const outer = quiet;
  quiet = true;
  try {
    action();
  } finally {
    quiet = outer;
  }
}
