import { InputError } from '@h8s/bus';
import { CommanderError } from 'commander';
import { EXIT } from './exit';
import { say } from './messages';
import { createProgram } from './program';

function fail(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else if (error instanceof InputError) {
    say(error.message);
    // Every write has been waited for, and an open pipe or socket must not keep the process.
    process.exit(EXIT.badInput);
  } else throw error;
}

createProgram().parseAsync().catch(fail);
