// What an overrunning analysis is, and its inference beside that of the look before it.
import type { LookResult, Overrun, TestResult } from '../../look/result.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { NONE } from '../../base/words.ts';
import { alert, type Block, figures, note, table, words } from '../common/document.ts';
import { effectScale } from '../common/effects.ts';
import { pValue } from '../common/format.ts';
import { quotedTest, testName } from '../common/names.ts';

export const overrunAlert = ({ stoppedAt, deletedLook }: Overrun): Block =>
  alert(
    `This is an overrunning analysis: it adds the data that came in after the board recommended stopping at ${stoppedAt}. It makes no test and changes no decision; earlier crossings and rejections stand. Its stagewise inference treats ${deletedLook ? `look ${deletedLook} as not having happened, and this one as final (Whitehead's deletion method)` : 'this look as final, and deletes no other, since a safety review has no boundary'}.`,
  );

export const BANDS_AFTER_A_STOP =
  'Bands have no sound form for overrunning data, so there is none at this look. Any below are those of the looks before it.';

/** `results` end with the overrunning analysis. */
export function overrunBlocks(plan: Plan, results: LookResult[]): Block[] {
  const [now, before] = [results[results.length - 1], results.at(-2)];
  const row = (test: Test, data: string, { inference, absent }: TestResult) => ({
    name: testName(plan, test),
    scale: effectScale(test),
    data,
    inference,
    why: absent?.inference,
  });
  const rows = plan.tests.flatMap((test, index) => {
    const own = now.tests[index];
    const at = ({ inference }: TestResult, look: number) => `To look ${inference?.look ?? look}`;
    if (own.inference && own.inference.look < now.look) return row(test, `${at(own, now.look)}, where it ended`, own);
    return [
      ...(before ? [row(test, at(before.tests[index], before.look), before.tests[index])] : []),
      row(test, 'With the overrunning data', own),
    ];
  });
  return [
    table('Stagewise inference, without and with the overrunning data. Estimates are median-unbiased.', rows, [
      words('Test', ({ name }) => name),
      words('Data', ({ data }) => data),
      words('Effect', ({ scale }) => scale.name),
      figures('Estimate', ({ scale, inference }) =>
        inference ? scale.text(inference.estimate, inference.interval) : NONE,
      ),
      figures('95% interval', ({ scale, inference }) => (inference ? scale.interval(inference.interval) : NONE)),
      figures('p-value', ({ inference }) => pValue(inference?.pValue ?? null)),
    ]),
    ...rows.flatMap(({ name, data, why }) =>
      why ? note(`“${name}” has no figures ${data.toLowerCase()}, because ${why}.`) : [],
    ),
    ...now.tests.flatMap(({ id, inference }) =>
      inference?.look === now.look
        ? (inference.notes ?? []).map((own) => alert(`${quotedTest(plan, id)}: ${own}`))
        : [],
    ),
  ];
}
