// What every command shares: its options, its service, and signing in.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { badInput } from '../../../core/base/errors.ts';
import { LARGE_BYTES } from '../../../core/data/transfer-size.ts';
import type { Meeting } from '../../../core/rules/meetings.ts';
import type { Call, Created, Newcomer, TrialStatus, Upload } from '../../../core/service/api.ts';
import { readUserFile } from '../../files.ts';
import { Desk } from '../../trial/desk.ts';
import { expanded } from './patterns.ts';
import { ask } from './prompts.ts';
import { answer, clearProgress, showProgress, warn } from './terminal.ts';

export interface CommonOptions {
  json?: boolean;
  threads?: number;
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(text);
}

export function parseNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export const command = (program: Command, name: string, description: string) =>
  program.command(name).description(description).option('--json', 'print one JSON value and nothing else');

export const trialCommand = (program: Command, name: string, description: string) =>
  command(program, name, description).argument('<trial>', 'the trial file');

export interface MeetingOptions extends CommonOptions {
  look?: number;
  review?: number;
}

export const meetingCommand = (program: Command, name: string, description: string) =>
  trialCommand(program, name, description)
    .option('--look <n>', "a look's number", parseCount)
    .addOption(new Option('--review <n>', "a safety review's number").argParser(parseCount).conflicts('look'));

export function meetingOf({ look, review }: MeetingOptions): Meeting {
  if (look !== undefined) return { kind: 'look', number: look };
  if (review !== undefined) return { kind: 'review', number: review };
  throw badInput('Name the meeting, with --look or --review.');
}

export interface NewcomerOptions extends CommonOptions {
  name?: string;
  organisation?: string;
}

export const withNames = (own: Command) =>
  own.option('--name <text>', 'the printed name').option('--organisation <text>', 'the organisation');

export async function askNewcomer({ name, organisation }: NewcomerOptions): Promise<Newcomer> {
  const user = await ask('DSMB_USER', 'Choose a user name:', 'plain');
  return { user, name, organisation, passphrase: await ask('DSMB_PASSPHRASE', 'Choose a passphrase:', 'new secret') };
}

export const askCredentials = async () => ({
  user: await ask('DSMB_USER', 'User:', 'plain'),
  passphrase: await ask('DSMB_PASSPHRASE', 'Passphrase:', 'secret'),
});

export const answerWithRecoveryKey = (options: CommonOptions, created: Created, text: string) =>
  answer(
    options,
    created,
    `${text}\n\nRecovery key, shown only now: ${created.recoveryKey}\nIt can enrol a new statistician. Keep it sealed, apart from the trial file.`,
  );

export type Paper = 'a4' | 'letter';

export const paperOption = () => new Option('--paper <size>', 'the size of the page').choices(['a4', 'letter']);

export const threadsOption = () =>
  new Option('--threads <n>', 'worker threads; the digits do not depend on it')
    .env('DSMB_THREADS')
    .argParser(parseCount);

export const upload = (path: string): Upload => ({ file: basename(path), bytes: readUserFile(path) });

const dataUpload = (path: string): Upload => ({ file: basename(path), bytes: readUserFile(path, LARGE_BYTES) });

/** FILE, or NAME=FILE to name its table. */
export function tableUploads(argument: string): Upload[] {
  const named = existsSync(argument) ? null : /^([^=/\\]+)=(.+)$/.exec(argument);
  if (!named) return expanded(argument).map(dataUpload);
  const paths = expanded(named[2]);
  if (paths.length > 1) throw badInput(`${argument} names one table, and matches ${paths.length} files.`);
  return [{ ...dataUpload(paths[0]), table: named[1] }];
}

export async function withDesk({ threads }: CommonOptions, work: (call: Call) => Promise<void>): Promise<void> {
  const desk = new Desk({
    host: 'the command line',
    interactive: false,
    threads,
    onProgress: showProgress,
    onWarning: warn,
  });
  // Ctrl-C cancels a computation, which then leaves its entry; at any other moment it just ends the program.
  const interrupt = () =>
    void desk.call('progress', {}).then((running) => (running ? desk.call('cancel', {}) : process.exit(130)));
  process.on('SIGINT', interrupt);
  try {
    await work((method, request) => desk.call(method, request).finally(clearProgress));
  } finally {
    process.off('SIGINT', interrupt);
    await desk.close();
  }
}

export interface SignedIn {
  call: Call;
  passphrase: string;
  status: TrialStatus;
}

export function inTrial(
  file: string,
  options: CommonOptions,
  work: (session: SignedIn) => Promise<void>,
): Promise<void> {
  return withDesk(options, async (call) => {
    const { user, passphrase } = await askCredentials();
    await work({ call, passphrase, status: await call('signIn', { file, user, passphrase }) });
  });
}

export const decidedBlindOption = () =>
  new Option('--decided-blind <statement>', 'state who decided this, and that they were blind to the results');
