import { type Command, Option } from 'commander';
import { type Recommend, RECOMMENDATIONS } from '../../../core/meetings.ts';
import { badInput } from '../../../core/errors.ts';
import { findingText } from '../../../core/data/findings.ts';
import { statusBlocks } from '../../../core/present/status.ts';
import { type CommonOptions, inTrial, parseCount, tableUpload, threadsOption, trialCommand } from './context.ts';
import { lookJson, lookText } from './look-output.ts';
import { answer, blocksText } from './terminal.ts';

const LOOK_OPTION = ['--look <n>', "the look's number", parseCount] as const;

const transferCommand = (program: Command, name: string, description: string) =>
  trialCommand(program, name, description)
    .argument('<files...>', 'the data, each as FILE or TABLE=FILE')
    .requiredOption('--cutoff <date>', 'the last day that counts, as YYYY-MM-DD');

export function addLookCommands(program: Command): void {
  transferCommand(program, 'check', 'check a data transfer; shows pooled counts only').action(
    (file: string, files: string[], options: CommonOptions & { cutoff: string }) =>
      inTrial(file, options, async ({ call }) => {
        const { check, blocks } = await call('check', { cutoff: options.cutoff, files: files.map(tableUpload) });
        answer(options, check, blocksText(blocks));
        const errors = check.findings.filter(({ level }) => level === 'error');
        if (errors.length > 0)
          throw badInput(
            `The data have ${errors.length === 1 ? 'an error' : `${errors.length} errors. The first`}: ${findingText(errors[0])}`,
          );
      }),
  );

  transferCommand(program, 'look', 'take a look; it cannot be undone')
    .option('--final', 'make it the final look, which spends all the alpha that is left')
    .option('--acknowledge <reason>', "why the data contradict the last look's")
    .addOption(threadsOption())
    .action(
      (
        file: string,
        files: string[],
        options: CommonOptions & { cutoff: string; final?: boolean; acknowledge?: string },
      ) =>
        inTrial(file, options, async ({ call, passphrase }) => {
          const { cutoff, final = false, acknowledge } = options;
          const view = await call('look', { cutoff, final, acknowledge, files: files.map(tableUpload), passphrase });
          answer(options, lookJson(view.result), lookText(view));
        }),
    );

  trialCommand(program, 'decide', "record the board's recommendation")
    .requiredOption(...LOOK_OPTION)
    .addOption(
      new Option('--recommend <what>', 'the recommendation')
        .choices(Object.keys(RECOMMENDATIONS))
        .makeOptionMandatory(),
    )
    .option('--reason <text>', "the board's reason; required to go on past a crossing", '')
    .action((file: string, options: CommonOptions & { look: number; recommend: Recommend; reason: string }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { look, recommend, reason } = options;
        answer(
          options,
          await call('decide', { look, recommend, reason, passphrase }),
          `Recorded for look ${look}: ${RECOMMENDATIONS[recommend]}.`,
        );
      }),
    );

  trialCommand(program, 'show', "print a look's result, or without --look where the trial stands")
    .option(...LOOK_OPTION)
    .action((file: string, options: CommonOptions & { look?: number }) =>
      inTrial(file, options, async ({ call, status }) => {
        if (options.look === undefined) return answer(options, status, blocksText(statusBlocks(status)));
        const view = await call('show', { look: options.look });
        answer(options, lookJson(view.result), lookText(view));
      }),
    );

  trialCommand(program, 'report', "export a look's signed report")
    .requiredOption(...LOOK_OPTION)
    .requiredOption('--out <file>', 'the PDF to write')
    .action((file: string, options: CommonOptions & { look: number; out: string }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const report = await call('report', { look: options.look, out: options.out, passphrase });
        answer(options, report, `Signed and wrote ${report.file}.`);
      }),
    );
}
