import { type Command, Option } from 'commander';
import { badInput, DeskError } from '../../../core/base/errors.ts';
import { withMessage } from '../../../core/present/meeting/notes.ts';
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
import { newReportPassword, PROTECT, reportPassword } from './prompts.ts';
import { answer, blocksText, signedText } from './terminal.ts';

const OUT = ['--out <file>', 'the PDF to write'] as const;

type Options = MeetingOptions & { out: string; paper?: Paper };

const signed = (options: CommonOptions, report: Written) => answer(options, report, signedText(report));

export function addReportCommands(program: Command): void {
  meetingCommand(program, 'report', "export a meeting's signed report")
    .requiredOption(...OUT)
    .option('--open', 'the open report, pooled over the arms')
    .option('--coded', 'name the arms A, B, …')
    .option(...PROTECT)
    .addOption(paperOption())
    .action((file: string, options: Options & { open?: boolean; coded?: boolean; protect?: boolean }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { out, open, coded, paper } = options;
        const password = await newReportPassword(options);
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
    .option(...OUT)
    .addOption(new Option('--preview', 'print the letter, and sign nothing').conflicts('out'))
    .option('--message <text>', 'a paragraph for the sponsor; it must hold no result')
    .addOption(paperOption())
    .action((file: string, options: Partial<Options> & { message?: string; preview?: boolean }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { out, message, paper } = options;
        const meeting = meetingOf(options);
        if (options.preview) {
          const letter = blocksText(withMessage(await call('previewLetter', { meeting }), message ?? ''));
          return answer(options, { letter }, letter);
        }
        if (out === undefined) throw badInput('Name the PDF with --out, or read the letter first with --preview.');
        signed(options, await call('letter', { meeting, out, message, paper, passphrase }));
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
