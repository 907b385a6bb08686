import type { Command } from 'commander';
import type { RunContext } from './context';

export type MeasuringFlags = object;

export function defineMeasuringFlags(command: Command): void {
  void command;
}

export async function attachMeasuring(context: RunContext): Promise<void> {
  void context;
}
