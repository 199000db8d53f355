// Commands that need no trial file.
import type { Command } from 'commander';
import { significant } from '../../../core/present/format.ts';
import { command, type CommonOptions, tableUpload, upload, withDesk } from './context.ts';
import { answer, blocksText, tell } from './terminal.ts';

export function addDesignCommands(program: Command): void {
  command(program, 'propose', "print the start of a plan, with columns mapped by CDISC ADaM's conventions")
    .argument('<files...>', 'sample data, or their headers alone')
    .action((files: string[], options: CommonOptions) =>
      withDesk(options, async (call) => {
        const { notes, ...mapping } = (await call('propose', { files: files.map(tableUpload) })).proposal;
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
    .action((file: string, options: CommonOptions) =>
      withDesk(options, async (call) => {
        const { simulation, blocks } = await call('simulate', { scenario: upload(file) });
        answer(options, simulation, blocksText(blocks));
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
