import type { Command } from 'commander';
import { sectionsText, answer } from './terminal.ts';
import { type CommonOptions, inTrial, parseNumber, trialCommand, upload, withDesk } from './context.ts';
import { ask } from './prompts.ts';
import { badInput } from '../../../core/errors.ts';

interface DeclareOptions extends CommonOptions {
  band: string;
  component?: string;
  from?: number;
  to?: number;
  at?: number[];
  alpha?: number;
  drop?: string[];
  reason: string;
}

function declarationOf({ band, component, from, to, at, alpha, drop, reason }: DeclareOptions) {
  const interval = from !== undefined || to !== undefined;
  if (interval && (at || from === undefined || to === undefined))
    throw badInput('Give a domain as --from with --to, or as --at.');
  return { band, component, domain: interval ? { from, to } : at && { at }, alpha, drop, reason };
}

export function addPlanCommands(program: Command): void {
  trialCommand(program, 'init', 'create a trial file with a draft plan; you become its first statistician')
    .requiredOption('--plan <file>', 'the plan, as JSON')
    .option('--name <text>', 'your printed name')
    .option('--organisation <text>', 'your organisation')
    .action((file: string, options: CommonOptions & { plan: string; name?: string; organisation?: string }) =>
      withDesk(options, async (call) => {
        const plan = upload(options.plan);
        const user = await ask('DSMB_USER', 'Choose a user name:', 'plain');
        const passphrase = await ask('DSMB_PASSPHRASE', 'Choose a passphrase:', 'new secret');
        const { name, organisation } = options;
        const status = await call('createTrial', {
          file,
          plan,
          statistician: { user, passphrase, name, organisation },
        });
        answer(
          options,
          status,
          `Created ${status.file} with a draft plan. Read it with "dsmb plan", then fix it with "dsmb lock".`,
        );
      }),
    );

  trialCommand(program, 'plan', 'print the plan in words, or replace a draft')
    .option('--replace <file>', 'a plan to take the place of the draft')
    .action((file: string, options: CommonOptions & { replace?: string }) =>
      inTrial(file, options, async ({ call }) => {
        if (options.replace) await call('replaceDraft', { plan: upload(options.replace) });
        const { plan, sections, declared } = await call('readPlan', {});
        answer(options, plan, [sectionsText(sections), ...declared].join('\n\n'));
      }),
    );

  trialCommand(program, 'lock', 'sign the plan and fix it').action((file: string, options: CommonOptions) =>
    inTrial(file, options, async ({ call, passphrase }) =>
      answer(options, await call('lock', { passphrase }), 'The plan is locked.'),
    ),
  );

  trialCommand(
    program,
    'declare',
    "choose a band's domain or share of alpha for the next look, before its data are loaded",
  )
    .requiredOption('--band <id>', 'the band')
    .option('--from <time>', 'the start of an interval domain', parseNumber)
    .option('--to <time>', 'its end', parseNumber)
    .option('--at <times>', 'separate times, with commas between', (text) => text.split(',').map(parseNumber))
    .option('--component <id>', "the joint band's component that the domain is for")
    .option('--alpha <share>', "the next look's own share of alpha", parseNumber)
    .option('--drop <ids>', 'components to drop, with commas between', (text) => text.split(','))
    .requiredOption('--reason <text>', 'why')
    .action((file: string, options: DeclareOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { declared } = await call('declare', { declaration: declarationOf(options), passphrase });
        answer(options, { declared }, declared.join('\n'));
      }),
    );
}
