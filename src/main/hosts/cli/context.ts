// What every command shares: its options, its service, and signing in.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Call, TrialStatus, Upload } from '../../../core/api.ts';
import { readUserFile } from '../../files.ts';
import { Desk } from '../../trial/desk.ts';
import { ask } from './prompts.ts';
import { clearProgress, showProgress } from './terminal.ts';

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

export const threadsOption = () =>
  new Option('--threads <n>', 'worker threads; the digits do not depend on it')
    .env('DSMB_THREADS')
    .argParser(parseCount);

export const upload = (path: string): Upload => ({ file: basename(path), bytes: readUserFile(path) });

/** FILE, or NAME=FILE to name its table. */
export function tableUpload(argument: string): Upload {
  const named = existsSync(argument) ? null : /^([^=/\\]+)=(.+)$/.exec(argument);
  return named ? { ...upload(named[2]), table: named[1] } : upload(argument);
}

export async function withDesk({ threads }: CommonOptions, work: (call: Call) => Promise<void>): Promise<void> {
  const desk = new Desk({ host: 'the command line', interactive: false, threads, onProgress: showProgress });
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
    const user = await ask('DSMB_USER', 'User:', 'plain');
    const passphrase = await ask('DSMB_PASSPHRASE', 'Passphrase:', 'secret');
    await work({ call, passphrase, status: await call('signIn', { file, user, passphrase }) });
  });
}
