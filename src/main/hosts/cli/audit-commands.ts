import type { Command } from 'commander';
import { type CommonOptions, inTrial, threadsOption, trialCommand, upload } from './context.ts';
import { answer, blocksText } from './terminal.ts';

export function addAuditCommands(program: Command): void {
  trialCommand(program, 'audit', 'print the audit trail').action((file: string, options: CommonOptions) =>
    inTrial(file, options, async ({ call }) => {
      const { entries, table } = await call('audit', {});
      answer(options, entries, blocksText([table]));
    }),
  );

  trialCommand(program, 'verify', 'check the trail, its signatures and every record')
    .option('--recompute', 'repeat every look from its stored files and seed')
    .option('--against <report>', 'check that the file is no older than this report')
    .addOption(threadsOption())
    .action((file: string, options: CommonOptions & { recompute?: boolean; against?: string }) =>
      inTrial(file, options, async ({ call }) => {
        const verified = await call('verify', {
          recompute: options.recompute,
          against: options.against ? upload(options.against) : undefined,
        });
        answer(
          options,
          verified,
          ['The file verifies.', ...verified.checks, `Head of the trail: ${verified.head}`].join('\n'),
        );
      }),
    );
}
