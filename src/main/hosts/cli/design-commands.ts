// Commands that need no trial file.
import type { Command } from 'commander';
import { command, type CommonOptions, upload, withDesk } from './context.ts';
import { answer, blocksText } from './terminal.ts';

export function addDesignCommands(program: Command): void {
  command(program, 'bounds', 'compute the boundaries of a design, and inference after stopping')
    .argument('<design>', 'a boundary with its information, as JSON')
    .action((file: string, options: CommonOptions) =>
      withDesk(options, async (call) => {
        const { bounds, blocks } = await call('bounds', { design: upload(file) });
        answer(options, bounds, blocksText(blocks));
      }),
    );
}
