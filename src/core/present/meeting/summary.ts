// The first page: where the trial stands, in plain sentences and with no verdict.
import { capitalised, fixed, series } from '../../base/words.ts';
import { counted } from '../../data/findings.ts';
import type { LookResult } from '../../look/result.ts';
import { sum } from '../../numerics/arrays.ts';
import { componentsOf } from '../../plan/components.ts';
import type { Plan } from '../../plan/schema.ts';
import {
  type Amendment,
  type Held,
  type Look,
  meetingName,
  recommendationName,
  type Signed,
  stops,
} from '../../rules/meetings.ts';
import { needsReasonToGoOn } from '../../rules/sequence.ts';
import { alert, type Block, facts, heading, note } from '../common/document.ts';
import { longDate, signedText } from '../common/format.ts';
import { comparisonName, componentName, declarationText, endpointName } from '../common/names.ts';
import { amendmentText } from '../plan/amendments.ts';
import { bandSentence } from './band-sentences.ts';
import { enrolmentText } from './conduct.ts';
import { levelBlocks } from './level.ts';
import type { Dossier } from './meeting.ts';
import { graphBlocks, guidelineText } from './multiplicity.ts';
import { overrunAlert, overrunBlocks } from './overrun.ts';
import { projectionText } from './projection.ts';
import { versionsBlocks } from './revisions.ts';
import { safetyFacts } from './safety.ts';
import { testSentence } from './test-sentences.ts';
import { testHistory } from './tests.ts';

export function meetingTitle({ meeting, plan, result }: Held): string {
  if (!('final' in result)) return capitalised(meetingName(meeting));
  if (result.overrun) return `Look ${meeting.number} (overrunning analysis)`;
  return `Look ${meeting.number}${result.final ? ' (final)' : meeting.number < plan.plannedLooks ? ` of ${plan.plannedLooks} planned` : ' (extra interim)'}`;
}

function sinceLastLook(plan: Plan, before: LookResult, now: LookResult): string {
  const events = ({ arms }: LookResult['endpoints'][number]) => sum(arms.map((arm) => arm.events ?? 0));
  const more = now.endpoints.flatMap((endpoint) => {
    const gained = events(endpoint) - events(before.endpoints.find(({ id }) => id === endpoint.id) ?? endpoint);
    return endpoint.arms[0].events === null ? [] : [`${gained} for ${endpointName(plan, endpoint.id)}`];
  });
  const moves = now.tests.flatMap(({ id, z }, index) => {
    const [from, to] = [before.tests[index].z, z].map((own) => (own === null ? 'none' : fixed(own, 2)));
    return from === to ? [] : `for ${id} from ${from} to ${to}`;
  });
  return [
    `${counted(now.conduct.all.subjects - before.conduct.all.subjects, 'more subject').replace(/^0 /, 'No ')}.`,
    more.length > 0 && `New events: ${series(more)}.`,
    moves.length > 0 && `z moved ${series(moves)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function efficacyBlocks(plan: Plan, results: LookResult[]): Block[] {
  const result = results[results.length - 1];
  const tests = plan.tests.map((test): [string, string] => [
    `${comparisonName(plan, test)} (${test.id})`,
    testSentence(plan, test, testHistory(test.id, results)),
  ]);
  const bands = plan.bands.flatMap((band, place) =>
    componentsOf(plan, band).map((component, index): [string, string] => {
      const own = result.bands[place].components[index];
      return [
        componentName(plan, component),
        bandSentence(plan, component, own) +
          (own.caution ? ' See its caution.' : '') +
          (result.bands[place].level?.held === false ? ' Its level is not guaranteed.' : ''),
      ];
    }),
  );
  return [
    ...(tests.length > 0
      ? [
          heading('Tests'),
          ...(result.overrun ? overrunBlocks(plan, results) : []),
          facts([['Guideline for stopping', guidelineText(plan, result)], ...tests]),
          ...graphBlocks(plan, result),
        ]
      : []),
    ...(bands.length > 0 ? [heading('Repeated confidence bands'), facts(bands)] : []),
  ];
}

function departures(held: Held, looks: Look[], amendments: Amendment[]): string[] {
  const overruled = looks.filter(
    (look) => look !== held && look.recommendation && !stops(look.recommendation.recommend) && needsReasonToGoOn(look),
  );
  return [
    ...amendments.map(amendmentText),
    ...looks.flatMap(({ meeting, correction }) =>
      correction === null
        ? []
        : [`Look ${meeting.number} was repeated with corrected data; both versions are kept. Reason: ${correction}`],
    ),
    ...overruled.map(
      ({ meeting, recommendation }) =>
        `The board went on past a crossing at look ${meeting.number}. Reason: ${recommendation?.reason}`,
    ),
    ...(held.acknowledgement
      ? [`The data contradict an earlier meeting's. The statistician's reason: ${held.acknowledgement}`]
      : []),
    ...(held.supersededBy === null
      ? []
      : [`This is not the look's latest version. It was corrected, for this reason: ${held.supersededBy}`]),
  ];
}

const statementText = (what: string, signed: Signed & { decidedBlind?: string }) =>
  signed.decidedBlind
    ? [
        `Signed statement that ${what} was decided by people blind to the results, by ${signedText(signed)}: ${signed.decidedBlind}`,
      ]
    : [];

const blindStatements = ({ held, looks, amendments }: Dossier) => [
  ...amendments
    .filter(({ version }) => version <= held.planVersion)
    .flatMap((amendment) => statementText(`version ${amendment.version} of the plan`, amendment)),
  ...looks.flatMap((look) =>
    statementText(`${look.result.final ? 'ending at' : 'taking'} look ${look.meeting.number}`, look),
  ),
];

const dropTexts = ({ dropped = [] }: Dossier) =>
  [...Map.groupBy(dropped, ({ at }) => at)].map(
    ([at, own]) =>
      `The board dropped ${series(own.map(({ arm }) => arm))} at ${at}. The tests and bands that include ${own.length > 1 ? 'them' : 'it'} end there, and the others go on; safety is still reported for every arm.`,
  );

const OUTDATED_PROJECTION = 'The dates projected at this look counted on every arm, so they no longer hold.';

export function summaryBlocks(dossier: Dossier): Block[] {
  const { held, looks, replaced, amendments } = dossier;
  const { plan, result, recommendation } = held;
  const results = 'tests' in result ? looks.map((look) => look.result) : [];
  const overrun = results.at(-1)?.overrun;
  return [
    ...(overrun ? [overrunAlert(overrun)] : []),
    facts([
      [
        'Where the trial stands',
        `${meetingTitle(held)}, with data to ${longDate(result.cutoff)}. ${enrolmentText(plan, result.conduct.enrolment)}`,
      ],
      [
        `Since look ${results.length - 1}`,
        results.length > 1 && sinceLastLook(plan, results[results.length - 2], results[results.length - 1]),
      ],
      [
        'Looks to come',
        !(recommendation && stops(recommendation.recommend)) &&
          'projection' in result &&
          result.projection &&
          (recommendation?.dropArms ? OUTDATED_PROJECTION : projectionText(result.projection)),
      ],
      [
        'Recommendation',
        recommendation
          ? `${recommendationName(recommendation)}. ${recommendation.reason}`.trim()
          : overrun
            ? `None is taken. That of ${overrun.stoppedAt} stands.`
            : !dossier.rehearsal && 'Not yet recorded',
      ],
      ['Recorded by', recommendation && signedText(recommendation)],
    ]),
    ...('tests' in result ? levelBlocks(plan, result, blindStatements(dossier)) : []),
    ...dropTexts(dossier).map(alert),
    ...departures(held, looks, amendments).map(alert),
    ...(results.length > 0 ? efficacyBlocks(plan, results) : []),
    ...(results.length > 0 ? looks : []).flatMap((look) =>
      versionsBlocks([...replaced.filter(({ entry }) => entry === look.entry), look]),
    ),
    ...(result.safety ? [heading('Safety'), facts(safetyFacts(plan, result.safety))] : []),
    ...held.sources
      .filter(({ kept }) => kept)
      .map(({ file }) => note(`The arms are from ${file}, the randomisation list kept from an earlier meeting.`)),
    ...held.declarations.map((declaration) => note(declarationText(declaration))),
    note(
      results.length > 0
        ? 'Boundaries and bands advise; the board decides.'
        : 'A safety review shows no efficacy result and spends no alpha.',
    ),
  ];
}
