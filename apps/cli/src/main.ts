import { CommanderError } from 'commander';
import { EXIT } from './exit';
import { isInputError, say } from './messages';
import { createProgram } from './program';

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else if (isInputError(error)) {
    say(error.message);
    process.exitCode = EXIT.badInput;
  } else throw error;
}
