import type { Command } from 'commander';
import type { RunContext } from './context';

export type DebuggingFlags = object;

export function defineDebuggingFlags(command: Command): void {
  void command;
}

export async function attachDebugging(context: RunContext): Promise<void> {
  void context;
}
