import { badInput } from '../../../core/base/errors.ts';
import { passwordWeakness } from '../../../core/rules/passwords.ts';
import type { Upload } from '../../../core/service/api.ts';
import { warn } from './terminal.ts';

/** A setting from the environment, or else from a prompt on standard error. */
export async function ask(variable: string, message: string, kind: 'plain' | 'secret' | 'new secret'): Promise<string> {
  const given = process.env[variable];
  if (given) return given;
  if (!process.stdin.isTTY) throw badInput(`Set ${variable}: there is no terminal to ask at.`);
  const context = { output: process.stderr };
  if (kind === 'plain') return (await import('@inquirer/input')).default({ message }, context);
  const { default: password } = await import('@inquirer/password');
  const secret = await password({ message }, context);
  if (kind === 'secret' || secret === (await password({ message: 'Once more:' }, context))) return secret;
  throw badInput('The two entries differ. Nothing was changed.');
}

/** Asked for only if the PDF is protected. */
export const reportPassword = async ({ bytes }: Upload) =>
  Buffer.from(bytes).includes('/Encrypt ')
    ? ask('DSMB_REPORT_PASSWORD', "The report's password:", 'secret')
    : undefined;

export const PROTECT = ['--protect', 'protect it with a password, from a prompt or DSMB_REPORT_PASSWORD'] as const;

export async function newReportPassword({ protect }: { protect?: boolean }): Promise<string | undefined> {
  if (!protect) return undefined;
  const password = await ask('DSMB_REPORT_PASSWORD', "The report's password:", 'new secret');
  const weakness = passwordWeakness(password);
  if (weakness) warn(`${weakness} It is used all the same.`);
  return password;
}
