import type { Command } from 'commander';
import { DeskError } from '../../../core/base/errors.ts';
import type { Written } from '../../../core/service/api.ts';
import {
  command,
  type CommonOptions,
  inTrial,
  meetingCommand,
  meetingOf,
  type MeetingOptions,
  type Paper,
  paperOption,
  parseCount,
  trialCommand,
  upload,
  withDesk,
} from './context.ts';
import { ask, reportPassword } from './prompts.ts';
import { answer, blocksText, signedText } from './terminal.ts';

const OUT = ['--out <file>', 'the PDF to write'] as const;

type Options = MeetingOptions & { out: string; paper?: Paper };

const signed = (options: CommonOptions, report: Written) => answer(options, report, signedText(report));

export function addReportCommands(program: Command): void {
  meetingCommand(program, 'report', "export a meeting's signed report")
    .requiredOption(...OUT)
    .option('--open', 'the open report, pooled over the arms')
    .option('--coded', 'name the arms A, B, …')
    .option('--protect', 'protect it with a password, from a prompt or DSMB_REPORT_PASSWORD')
    .addOption(paperOption())
    .action((file: string, options: Options & { open?: boolean; coded?: boolean; protect?: boolean }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { out, open, coded, paper } = options;
        const password = options.protect
          ? await ask('DSMB_REPORT_PASSWORD', "The report's password:", 'new secret')
          : undefined;
        signed(
          options,
          await call('report', { meeting: meetingOf(options), out, open, coded, paper, password, passphrase }),
        );
      }),
    );

  trialCommand(program, 'derived', 'export the data that a look analysed, one row a subject; they are unblinded')
    .requiredOption('--look <n>', "the look's number", parseCount)
    .requiredOption('--out <file>', 'the CSV to write')
    .action((file: string, options: Options) =>
      inTrial(file, options, async ({ call }) => {
        const table = await call('exportDerived', { meeting: meetingOf(options), out: options.out });
        answer(options, table, `Wrote ${table.file}. It is unblinded and not encrypted.`);
      }),
    );

  meetingCommand(program, 'letter', 'as the chair, export the recommendation for the sponsor')
    .requiredOption(...OUT)
    .option('--message <text>', 'a paragraph for the sponsor; it must hold no result')
    .addOption(paperOption())
    .action((file: string, options: Options & { message?: string }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { out, message, paper } = options;
        signed(options, await call('letter', { meeting: meetingOf(options), out, message, paper, passphrase }));
      }),
    );

  trialCommand(program, 'countersign', 'add your signature to a report of this trial')
    .argument('<report>', 'the signed PDF')
    .requiredOption(...OUT)
    .action((file: string, path: string, options: Options) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const report = upload(path);
        signed(
          options,
          await call('countersign', { report, password: await reportPassword(report), out: options.out, passphrase }),
        );
      }),
    );

  command(program, 'inspect', "check a report's signatures, and say which trial and meeting it belongs to")
    .argument('<report>', 'the PDF')
    .action((path: string, options: CommonOptions) =>
      withDesk(options, async (call) => {
        const report = upload(path);
        const { inspection, blocks } = await call('inspect', { report, password: await reportPassword(report) });
        answer(options, inspection, blocksText(blocks));
        if (!inspection.intact) throw new DeskError('verification', `${path} fails verification.`);
      }),
    );
}
