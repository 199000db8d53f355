import type { Command } from 'commander';
import type { Action } from '../../../core/rules/roles.ts';
import {
  askCredentials,
  command,
  type CommonOptions,
  inTrial,
  meetingCommand,
  meetingOf,
  type MeetingOptions,
  type Paper,
  paperOption,
  threadsOption,
  trialCommand,
  upload,
  withDesk,
} from './context.ts';
import { reportPassword } from './prompts.ts';
import { answer, blocksText } from './terminal.ts';

interface AuditOptions extends MeetingOptions {
  user?: string;
  action?: Action;
  from?: string;
  to?: string;
  out?: string;
  paper?: Paper;
  reviewed?: boolean;
}

function addCopyCommands(program: Command): void {
  trialCommand(program, 'backup', 'copy the trial file, encrypted as it is')
    .option('--out <file>', 'the copy, ending in .dsmb-backup')
    .action((file: string, options: CommonOptions & { out?: string }) =>
      inTrial(file, options, async ({ call }) => {
        const backup = await call('backup', { out: options.out });
        answer(options, backup, `Wrote ${backup.file}.`);
      }),
    );

  command(program, 'restore', 'make a new trial file from a backup')
    .argument('<backup>', 'the backup')
    .option('--out <file>', 'the new trial file')
    .action((file: string, options: CommonOptions & { out?: string }) =>
      withDesk(options, async (call) => {
        const status = await call('restore', { file, out: options.out, ...(await askCredentials()) });
        answer(
          options,
          status,
          `Restored as ${status.file}.\nIt has the users, passphrases and recovery key of the backup's day. Revoke anyone who has left since.`,
        );
      }),
    );

  trialCommand(program, 'archive', 'export everything, unencrypted, with a manifest of hashes')
    .option('--out <folder>', 'a folder that does not exist yet')
    .action((file: string, options: CommonOptions & { out?: string }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const archive = await call('archive', { out: options.out, passphrase });
        answer(
          options,
          archive,
          `Wrote ${archive.files} files to ${archive.folder}. They are unblinded and not encrypted.`,
        );
      }),
    );
}

export function addAuditCommands(program: Command): void {
  meetingCommand(program, 'audit', 'print or export the audit trail')
    .option('--user <name>', 'only entries by or about this user')
    .option('--action <action>', 'only this action, such as look-committed')
    .option('--from <date>', 'only from this day')
    .option('--to <date>', 'only up to this day')
    .option('--out <file>', 'export as .csv, or as a signed .pdf')
    .addOption(paperOption())
    .option('--reviewed', 'sign that you have reviewed the trail')
    .action((file: string, options: AuditOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { user, action, from, to, out, paper } = options;
        const filter = {
          user,
          action,
          from,
          to,
          meeting: (options.look ?? options.review) ? meetingOf(options) : undefined,
        };
        if (options.reviewed) await call('reviewTrail', { passphrase });
        if (out === undefined) {
          const { entries, table } = await call('audit', filter);
          return answer(options, entries, blocksText([table]));
        }
        const written = await call('exportTrail', {
          filter,
          format: /\.pdf$/i.test(out) ? 'pdf' : 'csv',
          out,
          paper,
          passphrase,
        });
        answer(options, written, `Wrote ${written.file}.`);
      }),
    );

  trialCommand(program, 'verify', 'check the trail, its signatures and every record')
    .option('--recompute', 'repeat every look from its stored files and seed')
    .option('--against <report>', 'check that the file is no older than this report')
    .addOption(threadsOption())
    .action((file: string, options: CommonOptions & { recompute?: boolean; against?: string }) =>
      inTrial(file, options, async ({ call }) => {
        const against = options.against ? upload(options.against) : undefined;
        const verified = await call('verify', {
          recompute: options.recompute,
          against,
          password: against && (await reportPassword(against)),
        });
        answer(
          options,
          verified,
          ['The file verifies.', ...verified.checks, `Head of the trail: ${verified.head}`].join('\n'),
        );
      }),
    );

  trialCommand(program, 'clock', "confirm that this computer's clock is right, where the trail's last entry is later")
    .requiredOption('--reason <text>', 'what happened')
    .action((file: string, options: CommonOptions & { reason: string }) =>
      inTrial(file, options, async ({ call, passphrase }) =>
        answer(options, await call('confirmClock', { reason: options.reason, passphrase }), 'The clock is confirmed.'),
      ),
    );

  addCopyCommands(program);
}
