import { type Look, RECOMMENDATIONS, stops } from '../meetings.ts';
import { componentsOf } from '../plan/components.ts';
import type { Plan } from '../plan/schema.ts';
import { bandSentence } from './band-sentences.ts';
import { bandBlocks } from './bands.ts';
import { findingsBlock } from './check.ts';
import { alert, type Block, facts, figures, heading, note, type Section, table, words } from './document.ts';
import { endpointBlocks } from './endpoints.ts';
import { longDate, signedText, whole } from './format.ts';
import { comparisonName, componentName, declarationText } from './names.ts';
import { totalAlphaText } from './plan.ts';
import { testSentence } from './test-sentences.ts';
import { testBlocks, testHistory } from './tests.ts';

export const lookTitle = (plan: Plan, { look, final }: { look: number; final: boolean }) =>
  final ? `Look ${look} (final)` : `Look ${look} of ${plan.plannedLooks} planned`;

function summaryBlocks(plan: Plan, looks: Look[]): Block[] {
  const results = looks.map(({ result }) => result);
  const { result, recommendation, acknowledgement, declarations } = looks[looks.length - 1];
  const tests = plan.tests.map((test): [string, string] => [
    `${comparisonName(plan, test)} (${test.id})`,
    testSentence(plan, test, testHistory(test.id, results)),
  ]);
  const bands = plan.bands.flatMap((band, place) =>
    componentsOf(plan, band).map((component, index): [string, string] => [
      componentName(plan, component),
      [
        bandSentence(plan, component, result.bands[place].components[index]),
        ...(result.bands[place].components[index].caution ? ['See the caution under Bands.'] : []),
      ].join(' '),
    ]),
  );
  return [
    facts([
      ['Look', `${lookTitle(plan, result)}, with data to ${longDate(result.cutoff)}`],
      ['Recommendation', recommendation ? RECOMMENDATIONS[recommendation.recommend] : 'Not yet recorded'],
      ['Reason', recommendation?.reason],
      ['Recorded by', recommendation && signedText(recommendation)],
    ]),
    ...(acknowledgement
      ? [alert(`The data contradict the last look's. The statistician's reason: ${acknowledgement}`)]
      : []),
    ...(tests.length > 0 ? [heading('Tests'), facts(tests)] : []),
    ...(bands.length > 0 ? [heading('Repeated confidence bands'), facts(bands)] : []),
    ...declarations.map((declaration) => note(declarationText(declaration))),
    note('Boundaries and bands advise; the board decides.'),
  ];
}

function dataBlocks(look: Look): Block[] {
  return [
    findingsBlock(look.findings),
    table('Source files', look.sources, [
      words('File', ({ file }) => file),
      figures('Bytes', ({ bytes }) => whole(bytes)),
      words('SHA-256', ({ sha256 }) => sha256),
    ]),
    facts([
      ['Look taken by', signedText(look)],
      ['Computed with', look.software],
    ]),
  ];
}

/** The last of the looks, in the light of those before it. */
export function lookSections(plan: Plan, looks: Look[]): Section[] {
  const results = looks.map(({ result }) => result);
  const look = looks[looks.length - 1];
  const ended = look.result.final || (look.recommendation !== null && stops(look.recommendation.recommend));
  return [
    { title: 'Summary', blocks: summaryBlocks(plan, looks) },
    {
      title: 'Tests',
      blocks: [...totalAlphaText(plan), ...plan.tests.flatMap((test) => testBlocks(plan, test, results, ended))],
    },
    { title: 'Curves', blocks: look.result.endpoints.flatMap((endpoint) => endpointBlocks(plan, endpoint)) },
    { title: 'Bands', blocks: plan.bands.flatMap((band) => bandBlocks(plan, band, results, ended)) },
    { title: 'Data', blocks: dataBlocks(look) },
  ].filter(({ blocks }) => blocks.length > 0);
}
