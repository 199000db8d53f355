// Commands that need no trial file.
import type { Command } from 'commander';
import { DeskError } from '../../../core/base/errors.ts';
import { significant } from '../../../core/base/words.ts';
import { planJsonSchema } from '../../../core/plan/parse.ts';
import { command, type CommonOptions, tableUploads, threadsOption, upload, withDesk } from './context.ts';
import { answer, blocksText, tell } from './terminal.ts';

export function addDesignCommands(program: Command): void {
  command(program, 'propose', "print the start of a plan, with columns mapped by CDISC ADaM's conventions")
    .argument('<files...>', 'sample data, or their headers alone')
    .action((files: string[], options: CommonOptions) =>
      withDesk(options, async (call) => {
        const { notes, ...mapping } = (await call('propose', { files: files.flatMap(tableUploads) })).proposal;
        answer(
          { json: true },
          { format: 1, trial: { id: '', title: '' }, plannedLooks: 3, ...mapping, tests: [], bands: [] },
          '',
        );
        for (const note of notes) tell(note);
      }),
    );

  command(program, 'simulate', "simulate a design's power, false-positive rate and duration, or find its size")
    .argument('<scenario>', 'the scenario, as JSON')
    .addOption(threadsOption())
    .action((file: string, options: CommonOptions) =>
      withDesk(options, async (call) => {
        const { simulation, blocks } = await call('simulate', { scenario: upload(file) });
        answer(options, simulation, blocksText(blocks));
      }),
    );

  command(program, 'schema', "print the plan's JSON Schema, for editors").action(() =>
    answer({ json: true }, planJsonSchema(), ''),
  );

  command(program, 'validate', 'recompute the reference figures on this computer, and write a PDF of them')
    .option('--out <file>', 'the PDF; by default validation.pdf in the workspace')
    .addOption(threadsOption())
    .action((options: CommonOptions & { out?: string }) =>
      withDesk(options, async (call) => {
        const { blocks, ...outcome } = await call('validate', { out: options.out });
        answer(options, outcome, `${blocksText(blocks)}\n\nEvery figure is listed in ${outcome.file}`);
        if (!outcome.passed)
          throw new DeskError('verification', 'This installation does not reproduce the reference figures.');
      }),
    );

  command(program, 'tail', 'estimate a small bootstrap tail of the Mann-Whitney statistic; it is not a test')
    .argument('<question>', 'two samples and a threshold, as JSON')
    .action((file: string, options: CommonOptions) =>
      withDesk(options, async (call) => {
        const found = await call('tail', { question: upload(file) });
        const lines = (['importance', 'direct'] as const).map(
          (form) =>
            `By ${form} resampling: ${significant(found[form].value, 3)} ± ${significant(found[form].error, 2)}`,
        );
        answer(options, found, [...lines, 'One sample is held fixed, so this is not a p-value.'].join('\n'));
      }),
    );

  command(program, 'bounds', 'compute the boundaries of a design, and inference after stopping')
    .argument('<design>', 'a boundary with its information, as JSON')
    .action((file: string, options: CommonOptions) =>
      withDesk(options, async (call) => {
        const { bounds, blocks } = await call('bounds', { design: upload(file) });
        answer(options, bounds, blocksText(blocks));
      }),
    );
}
