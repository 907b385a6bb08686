import type { Ending, RunContext } from './context';

const REPORT_VERSION = 1;

export function reportOf({ mcu, board, report }: RunContext, { stop, message }: Ending, status: number): string {
  const { cpu } = mcu;
  const general = Array.from(cpu.er, (value, n) => [`er${n}`, value >>> 0] as const);
  const whole = {
    version: REPORT_VERSION,
    chip: mcu.chip.name,
    stop,
    status,
    message: message ?? null,
    time: board.scheduler.now,
    states: mcu.states,
    instructions: cpu.instructions,
    powerMode: mcu.powerMode,
    registers: { ...Object.fromEntries(general), pc: cpu.pc, ccr: cpu.ccr, exr: cpu.exr },
    ...report,
  };
  return `${JSON.stringify(whole, null, 2)}\n`;
}
