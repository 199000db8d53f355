// Commands that need no trial file.
import type { Command } from 'commander';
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

  command(program, 'bounds', 'compute the boundaries of a design, and inference after stopping')
    .argument('<design>', 'a boundary with its information, as JSON')
    .action((file: string, options: CommonOptions) =>
      withDesk(options, async (call) => {
        const { bounds, blocks } = await call('bounds', { design: upload(file) });
        answer(options, bounds, blocksText(blocks));
      }),
    );
}
