import { type Command, Option } from 'commander';
import { badInput } from '../../../core/base/errors.ts';
import { findingText } from '../../../core/data/findings.ts';
import { statusBlocks } from '../../../core/present/meeting/status.ts';
import { meetingName, type Recommend, recommendationName, RECOMMENDATIONS } from '../../../core/rules/meetings.ts';
import type { Request, Written } from '../../../core/service/api.ts';
import { writablePath } from '../../trial/session/destinations.ts';
import {
  type CommonOptions,
  decidedBlindOption,
  inTrial,
  meetingCommand,
  meetingOf,
  type MeetingOptions,
  type Paper,
  paperOption,
  parseCount,
  tableUploads,
  threadsOption,
  trialCommand,
} from './context.ts';
import { answerWithMeeting } from './look-output.ts';
import { answer, blocksText, signedText, tell } from './terminal.ts';

const CUTOFF = ['--cutoff <date>', 'the last day that counts, as YYYY-MM-DD'] as const;
const ACKNOWLEDGE = ['--acknowledge <reason>', "why the data contradict the last look's or review's"] as const;

type Options = CommonOptions & { cutoff: string; acknowledge?: string };

type CheckOptions = Options & { out?: string; report?: string; paper?: Paper; for: Request<'check'>['purpose'] };

type DecideOptions = MeetingOptions & {
  recommend: Recommend;
  reason: string;
  modification?: string;
  dropArm?: string[];
};

const tellSigned = (report: Written) => tell(signedText(report));

const transferCommand = (program: Command, name: string, description: string) =>
  trialCommand(program, name, description).argument('<files...>', 'the data, each as FILE or TABLE=FILE');

function addTransferCommands(program: Command): void {
  transferCommand(program, 'check', 'check a data transfer; shows pooled counts only')
    .option(...CUTOFF)
    .addOption(
      new Option('--for <purpose>', 'what the data are for')
        .choices(['look', 'correction', 'review', 'overrun'])
        .default('look'),
    )
    .option('--out <file>', 'also write the findings as .csv, without any arm, for the data manager')
    .option('--report <file>', 'also write the signed open report, as .pdf')
    .addOption(paperOption())
    .action((file: string, files: string[], options: CheckOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        if (options.out !== undefined) writablePath(options.out, '.csv');
        if (options.report !== undefined) writablePath(options.report, '.pdf');
        const request = { cutoff: options.cutoff, purpose: options.for, files: files.flatMap(tableUploads) };
        const { check, blocks } = await call('check', request);
        answer(options, check, blocksText(blocks));
        if (options.out !== undefined)
          tell(`Wrote ${(await call('exportFindings', { findings: check.findings, out: options.out })).file}.`);
        const errors = check.findings.filter(({ level }) => level === 'error');
        if (errors.length > 0)
          throw badInput(
            `The data have ${errors.length === 1 ? 'an error' : `${errors.length} errors. The first`}: ${findingText(errors[0])}`,
          );
        if (options.report !== undefined)
          tellSigned(await call('checkReport', { ...request, out: options.report, paper: options.paper, passphrase }));
      }),
    );

  transferCommand(program, 'rehearse', 'run a whole look on dummy arms; it spends and stores nothing')
    .requiredOption(...CUTOFF)
    .option('--final', 'rehearse it as the final look')
    .option('--out <file>', 'also write its closed report, as .pdf')
    .addOption(paperOption())
    .addOption(threadsOption())
    .action((file: string, files: string[], options: Options & { final?: boolean; out?: string; paper?: Paper }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { cutoff, final, out, paper } = options;
        // A rehearsal is not stored, so one whose report cannot be written would be lost.
        if (out !== undefined) writablePath(out, '.pdf');
        const view = await call('rehearse', { cutoff, final, files: files.flatMap(tableUploads) });
        if (out !== undefined) tellSigned(await call('rehearsalReport', { out, paper, passphrase }));
        answerWithMeeting(options, view);
      }),
    );

  transferCommand(program, 'look', 'take a look; it cannot be undone')
    .requiredOption(...CUTOFF)
    .option('--final', 'make it the final look, which spends all the alpha that is left')
    .option('--overrun', 'after a stop, analyse once more with the data that came in meanwhile; it changes no decision')
    .option(...ACKNOWLEDGE)
    .addOption(decidedBlindOption())
    .addOption(threadsOption())
    .action(
      (
        file: string,
        files: string[],
        options: Options & { final?: boolean; overrun?: boolean; decidedBlind?: string },
      ) =>
        inTrial(file, options, async ({ call, passphrase }) => {
          const { cutoff, final = false, overrun, acknowledge, decidedBlind } = options;
          answerWithMeeting(
            options,
            await call('look', {
              cutoff,
              final,
              overrun,
              acknowledge,
              decidedBlind,
              files: files.flatMap(tableUploads),
              passphrase,
            }),
          );
        }),
    );

  transferCommand(program, 'correct', 'repeat the latest look with mended data, before its recommendation')
    .requiredOption('--reason <text>', 'what was wrong')
    .option(...ACKNOWLEDGE)
    .addOption(threadsOption())
    .action((file: string, files: string[], options: Options & { reason: string }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { reason, acknowledge } = options;
        answerWithMeeting(
          options,
          await call('correct', { reason, acknowledge, files: files.flatMap(tableUploads), passphrase }),
        );
      }),
    );

  transferCommand(program, 'review', 'hold a safety review: safety and conduct by arm, no efficacy and no alpha')
    .requiredOption(...CUTOFF)
    .option(...ACKNOWLEDGE)
    .action((file: string, files: string[], options: Options) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        answerWithMeeting(
          options,
          await call('review', {
            cutoff: options.cutoff,
            acknowledge: options.acknowledge,
            files: files.flatMap(tableUploads),
            passphrase,
          }),
        );
      }),
    );
}

export function addLookCommands(program: Command): void {
  addTransferCommands(program);

  meetingCommand(program, 'decide', "record the board's recommendation")
    .addOption(
      new Option('--recommend <what>', 'the recommendation')
        .choices(Object.keys(RECOMMENDATIONS))
        .makeOptionMandatory(),
    )
    .option('--reason <text>', "the board's reason; required to go on past a crossing", '')
    .option('--modification <text>', 'with modify, what is to change; the letter to the sponsor carries it')
    .option(
      '--drop-arm <arm>',
      'with modify, a treatment whose tests and bands end here; may be repeated',
      (arm, arms?: string[]) => [...(arms ?? []), arm],
    )
    .action((file: string, options: DecideOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const [meeting, { recommend, reason, modification, dropArm: dropArms }] = [meetingOf(options), options];
        answer(
          options,
          await call('decide', { meeting, recommend, reason, modification, dropArms, passphrase }),
          `Recorded for ${meetingName(meeting)}: ${recommendationName({ recommend, dropArms })}.`,
        );
      }),
    );

  meetingCommand(program, 'show', "print a meeting's results, or without one where the trial stands")
    .option('--revision <n>', 'an earlier version of a corrected look', parseCount)
    .action((file: string, options: MeetingOptions & { revision?: number }) =>
      inTrial(file, options, async ({ call, status }) => {
        if ((options.look ?? options.review) === undefined) answer(options, status, blocksText(statusBlocks(status)));
        else
          answerWithMeeting(options, await call('show', { meeting: meetingOf(options), revision: options.revision }));
      }),
    );

  trialCommand(program, 'close', 'close a trial that has stopped or had its final look').action(
    (file: string, options: CommonOptions) =>
      inTrial(file, options, async ({ call, passphrase }) =>
        answer(options, await call('close', { passphrase }), 'The trial is closed.'),
      ),
  );
}
