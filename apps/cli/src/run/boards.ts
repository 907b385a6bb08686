import type { Command } from 'commander';
import type { RunContext } from './context';

export type BoardFlags = object;

export function defineBoardFlags(command: Command): void {
  void command;
}

export async function attachBoard(context: RunContext): Promise<void> {
  void context;
}
