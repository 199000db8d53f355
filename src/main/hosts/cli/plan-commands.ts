import type { Command } from 'commander';
import { badInput } from '../../../core/base/errors.ts';
import { warningText } from '../../../core/keys/problems.ts';
import type { PlanView } from '../../../core/service/api.ts';
import { writablePath } from '../../trial/session/destinations.ts';
import {
  answerWithRecoveryKey,
  askNewcomer,
  type CommonOptions,
  decidedBlindOption,
  inTrial,
  type NewcomerOptions,
  type Paper,
  paperOption,
  parseNumber,
  trialCommand,
  upload,
  withDesk,
  withNames,
} from './context.ts';
import { expanded } from './patterns.ts';
import { answer, blocksText, sectionsText, signedText, tell } from './terminal.ts';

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

/** Tells the plan's warnings on standard error, and gives them for the JSON. */
function warnOf({ warnings }: PlanView) {
  for (const warning of warnings) tell(`Warning: ${warningText(warning)}`);
  return { warnings };
}

export function addPlanCommands(program: Command): void {
  withNames(trialCommand(program, 'init', 'create a trial file with a draft plan; you become its first statistician'))
    .requiredOption('--plan <file>', 'the plan, as JSON')
    .action((file: string, options: NewcomerOptions & { plan: string }) =>
      withDesk(options, async (call) => {
        const created = await call('createTrial', {
          file,
          plan: upload(options.plan),
          statistician: await askNewcomer(options),
        });
        answerWithRecoveryKey(
          options,
          { ...created, ...warnOf(await call('readPlan', {})) },
          `Created ${created.file} with a draft plan. Read it with "dsmb plan", then fix it with "dsmb lock".`,
        );
      }),
    );

  trialCommand(program, 'plan', 'print the plan in words, or replace a draft')
    .option('--replace <file>', 'a plan to take the place of the draft')
    .option('--out <file>', 'also write it as a signed .pdf, for the board to approve')
    .addOption(paperOption())
    .action((file: string, options: CommonOptions & { replace?: string; out?: string; paper?: Paper }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { out, paper } = options;
        if (out !== undefined) writablePath(out, '.pdf');
        if (options.replace) await call('replaceDraft', { plan: upload(options.replace) });
        if (out !== undefined) tell(signedText(await call('planReport', { out, paper, passphrase })));
        const view = await call('readPlan', {});
        const { plan, sections, declared } = view;
        // The JSON is the plan alone, so that it can be used as one.
        if (options.replace) warnOf(view);
        answer(options, plan, [sectionsText(sections), ...declared].join('\n\n'));
      }),
    );

  trialCommand(program, 'lock', 'sign the plan and fix it')
    .option('--simulation <scenarios...>', 'first run these scenarios, and attach their results')
    .action((file: string, options: CommonOptions & { simulation?: string[] }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        for (const scenario of options.simulation?.flatMap(expanded).map(upload) ?? [])
          await call('attachSimulation', { scenario });
        const locked = await call('lock', { passphrase });
        answer(options, { ...locked, ...warnOf(await call('readPlan', {})) }, 'The plan is locked.');
      }),
    );

  trialCommand(
    program,
    'amend',
    'sign a new version of the locked plan; without --reason, only compare it with the old',
  )
    .requiredOption('--plan <file>', 'the whole new plan')
    .option('--reason <text>', 'why')
    .addOption(decidedBlindOption())
    .action((file: string, options: CommonOptions & { plan: string; reason?: string; decidedBlind?: string }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const [plan, { reason, decidedBlind }] = [upload(options.plan), options];
        const { level, warnings, ...changes } = await (reason === undefined
          ? call('compareAmendment', { plan })
          : call('amend', { plan, reason, decidedBlind, passphrase }));
        const outcome =
          reason === undefined
            ? 'Nothing has changed yet. Give --reason to sign this amendment.'
            : 'The plan is amended.';
        answer(
          options,
          { amended: reason !== undefined, changes, level },
          [blocksText([changes]), ...warnings, outcome].join('\n\n'),
        );
      }),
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
