import { resolve } from 'node:path';
import { EXAMPLE_PASSPHRASE, exampleNamed, exampleUpload } from '../../trial/plan/examples.ts';
import { type CommonOptions, withDesk } from './context.ts';
import { meetingJson } from './look-output.ts';
import { answer, blocksText } from './terminal.ts';

export interface DemoOptions extends CommonOptions {
  out?: string;
  example?: string;
}

/** Takes a shipped example through its looks. An earlier run's files are left as they are. */
export function runDemo(options: DemoOptions): Promise<void> {
  const example = exampleNamed(options.example ?? 'cgd');
  const folder = resolve(options.out ?? 'demo-output');
  const { DSMB_USER: user, DSMB_PASSPHRASE: own } = process.env;
  const statistician = user && own ? { user, passphrase: own } : undefined;
  const passphrase = statistician?.passphrase ?? EXAMPLE_PASSPHRASE;
  return withDesk(options, async (call) => {
    const { file: trial } = await call('createExample', { example: example.id, folder, statistician });
    await call('lock', { passphrase });
    const files = example.files.map((file) => exampleUpload(example, file));
    const [looks, reports] = [[] as object[], [] as string[]];
    for (const { cutoff, final, recommend, reason } of example.looks) {
      const view = await call('look', { cutoff, final, files, passphrase });
      const { meeting } = view;
      await call('decide', { meeting, recommend, reason, passphrase });
      reports.push((await call('report', { meeting, passphrase })).file);
      looks.push(meetingJson(view));
      if (!options.json)
        answer(
          options,
          null,
          `${blocksText((await call('show', { meeting })).sections[0].blocks)}\n\n${'='.repeat(80)}\n`,
        );
    }
    const signIn = statistician
      ? []
      : [`Its users are "statistician", "chair" and "auditor", each with the passphrase "${passphrase}".`];
    const summary = [
      `The trial file and its signed reports are in ${folder}:`,
      ...[trial, ...reports].map((file) => `  ${file}`),
      ...signIn,
    ];
    answer(options, { folder, trial, reports, looks }, summary.join('\n'));
  });
}
