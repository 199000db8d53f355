import { Command, CommanderError } from 'commander';
import { DeskError, type FailureKind } from '../../../core/base/errors.ts';
import { errorCode } from '../../files.ts';
import { VERSION } from '../../resources.ts';
import { addAuditCommands } from './audit-commands.ts';
import { command, threadsOption } from './context.ts';
import { runDemo } from './demo.ts';
import { addDesignCommands } from './design-commands.ts';
import { addLookCommands } from './look-commands.ts';
import { addNoteCommands } from './note-commands.ts';
import { openWindow } from './open.ts';
import { addPeopleCommands } from './people-commands.ts';
import { addPlanCommands } from './plan-commands.ts';
import { addReportCommands } from './report-commands.ts';
import { tell } from './terminal.ts';

const EXIT_CODES: Record<FailureKind, number> = {
  input: 2,
  refused: 3,
  unconfirmed: 3,
  verification: 4,
  cancelled: 130,
};

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_CODES.input;
  if (error instanceof Error && error.name === 'ExitPromptError') return EXIT_CODES.cancelled;
  if (error instanceof DeskError) {
    tell(error.message);
    return EXIT_CODES[error.kind];
  }
  tell(`This is a fault of the program.\n${error instanceof Error ? error.stack : String(error)}`);
  return 1;
}

const program = new Command('dsmb')
  .description("Interim monitoring for a trial's data and safety monitoring board.")
  .version(VERSION)
  .exitOverride()
  .addHelpText('after', '\nThe user and passphrase come from a prompt, or from DSMB_USER and DSMB_PASSPHRASE.');

addPlanCommands(program);
addLookCommands(program);
addNoteCommands(program);
addReportCommands(program);
addPeopleCommands(program);
addAuditCommands(program);
addDesignCommands(program);
command(program, 'demo', 'take a shipped example through its looks, without a window')
  .option('--out <folder>', 'where to leave the trial file and reports', 'demo-output')
  .option('--example <id>', 'which example', 'cgd')
  .addOption(threadsOption())
  .action(runDemo);
program
  .command('open')
  .description('open the window')
  .argument('[trial]', 'a trial file to sign in to')
  .option('--or-demo', 'run the demo if no window can be opened')
  .action(openWindow);

// A reader such as head may close the pipe early.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
