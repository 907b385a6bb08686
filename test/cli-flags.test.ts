import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { createProgram } from '../apps/cli/src/program';

test('the commands and flags are those that api/ records', async () => {
  const describe = (command: Command) => [
    `h8s ${command.name()} ${command.usage()}`,
    ...command.options
      .map(({ flags, argChoices }) => `  ${flags}${argChoices ? ` (${argChoices.join(', ')})` : ''}`)
      .sort(),
  ];
  await expect(`${createProgram().commands.flatMap(describe).join('\n')}\n`).toMatchFileSnapshot('../api/cli.txt');
});
