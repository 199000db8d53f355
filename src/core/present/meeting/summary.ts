// The first page: where the trial stands, at a glance and with no verdict.
import { capitalised, series } from '../../base/words.ts';
import { counted } from '../../data/findings.ts';
import { shapeOf } from '../../endpoints/index.ts';
import type { LookResult } from '../../look/result.ts';
import { plannedAccrual } from '../../look/summaries/conduct.ts';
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
import { hasCrossing, needsReasonToGoOn } from '../../rules/sequence.ts';
import { cutAxisNote } from '../charts/axes.ts';
import { boundaryPicture } from '../charts/boundary-charts.ts';
import { alert, type Block, facts, figure, heading, note, table, text, words } from '../common/document.ts';
import { longDate, percent, signedText, whole } from '../common/format.ts';
import { componentName, declarationText, endpointName, quotedTest, testName } from '../common/names.ts';
import { amendmentText } from '../plan/amendments.ts';
import { bandSentence } from './band-sentences.ts';
import { filteredOutNotes } from './conduct-flow.ts';
import { enrolmentText } from './conduct.ts';
import { competingCaution, endpointChart } from './endpoints.ts';
import { laboratoryOverview } from './laboratory.ts';
import { levelBlocks } from './level.ts';
import type { Dossier } from './meeting.ts';
import { guidelineText } from './multiplicity.ts';
import { endpointsInOrder, testsInOrder } from './order.ts';
import { overrunAlert, overrunBlocks } from './overrun.ts';
import { projectionText } from './projection.ts';
import { resultsTable } from './results.ts';
import { versionsBlocks } from './revisions.ts';
import { safetyOverview } from './safety.ts';
import { BINDING, bindsNow, resizeSentence } from './test-sentences.ts';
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
    const change = `${whole(Math.abs(gained))} ${gained < 0 ? 'fewer' : 'more'}`;
    return endpoint.arms[0].events === null ? [] : [`${change} for ${endpointName(plan, endpoint.id)}`];
  });
  const entered = now.conduct.all.subjects - before.conduct.all.subjects;
  const subjects = counted(Math.abs(entered), `${entered < 0 ? 'fewer' : 'more'} subject`).replace(/^0 /, 'no ');
  return `${subjects}${more.length > 0 ? `; events, ${series(more)}` : ''}.`;
}

function progressBlocks(plan: Plan, { conduct }: Held['result'], look?: LookResult): Block[] {
  const bar = (count: number, planned: number, what: string) => ({
    text: `${whole(count)} of ${whole(planned)} ${what}`,
    share: count / planned,
  });
  const target = plannedAccrual(plan, Infinity);
  const bars = target ? [bar(conduct.all.subjects, target, 'enrolled')] : [];
  const test = testsInOrder(plan).find(({ boundary }) => boundary.spendingTime);
  const [clock, now] = [test?.boundary.spendingTime, look?.tests.find(({ id }) => id === test?.id)];
  if (test && clock && now) {
    const isFirst = test === testsInOrder(plan)[0];
    const which =
      plan.tests.length === 1 ? '' : isFirst ? ', for the first test below' : `, for ${quotedTest(plan, test.id)}`;
    const count = clock.scale === 'events' ? now.events : clock.scale === 'subjects' ? now.subjects : null;
    const share = now.spendingTime ?? 0;
    bars.push(
      count !== null && 'planned' in clock
        ? bar(count, now.resize?.planned ?? clock.planned, `planned ${clock.scale}${which}`)
        : {
            text: `${percent(share)} of the planned ${clock.scale === 'information' ? 'information' : 'time'}${which}`,
            share,
          },
    );
  }
  return bars.length > 0 ? [{ type: 'progress', bars }] : [];
}

/** What must be read with a test's line. */
function testAlerts(plan: Plan, results: LookResult[]): Block[] {
  return testsInOrder(plan).flatMap((test) => {
    const history = testHistory(test.id, results);
    const now = history[history.length - 1];
    const lacking = now.leftOut?.some(({ cause }) => cause !== 'not-due' && cause !== 'not-started');
    const said = [bindsNow(test, history) && BINDING, resizeSentence(test, now), ...(now.cautions ?? [])].filter(
      Boolean,
    );
    const name = quotedTest(plan, test.id);
    return [
      ...(said.length > 0 ? [alert(`${name}: ${said.join(' ')}`)] : []),
      ...(lacking
        ? [note(`${name} uses ${whole(now.subjects)} of the ${whole(now.randomised ?? null)} randomised subjects.`)]
        : []),
    ];
  });
}

/** The curves of the first endpoint beside the boundaries of its first test. */
function leadingFigure(plan: Plan, results: LookResult[], ended: boolean): Block[] {
  const [id] = endpointsInOrder(plan);
  const [endpoint, test] = [
    results.at(-1)?.endpoints.find((own) => own.id === id),
    plan.tests.find((own) => own.endpoint === id),
  ];
  const history = test ? testHistory(test.id, results) : [];
  const curves = endpoint && !endpoint.values ? [{ ...endpointChart(plan, endpoint), counts: undefined }] : [];
  const charts = [
    ...curves.map((chart) => ({ ...chart, title: capitalised(endpointName(plan, id)) })),
    ...(test && history.some(({ z }) => z !== null) ? [boundaryPicture(plan, test, history, ended).chart] : []),
  ];
  const cut = curves.length > 0 && shapeOf(plan.endpoints[id]) === 'survival' ? cutAxisNote(curves[0].y) : '';
  const caution = endpoint && curves.length > 0 ? competingCaution(endpoint) : '';
  return charts.length > 0
    ? [figure(`${capitalised(test ? testName(plan, test) : endpointName(plan, id))}.${cut}${caution}`, charts)]
    : [];
}

function bandsTable(plan: Plan, result: LookResult): Block[] {
  const rows = plan.bands.flatMap((band, place) =>
    componentsOf(plan, band).map((component, index) => {
      const own = result.bands[place].components[index];
      const said = [
        bandSentence(plan, component, own),
        own.caution && 'See its caution.',
        result.bands[place].level?.held === false && 'Its level is not guaranteed.',
      ];
      return { name: componentName(plan, component), said: said.filter(Boolean).join(' ') };
    }),
  );
  const columns = [
    words<(typeof rows)[number]>('Curve', ({ name }) => name),
    words<(typeof rows)[number]>('What its band shows', ({ said }) => said),
  ];
  return rows.length > 0
    ? [heading('Repeated confidence bands'), table('Each allows for all its times and looks.', rows, columns)]
    : [];
}

/** Beside tests, the bands close the summary, and may be overleaf. */
function bandsPointer({ bands }: LookResult): Block[] {
  const curves = bands.flatMap(({ components }) => components);
  const telling = curves.filter(({ stretches }) => stretches.length > 0).length;
  const which =
    curves.length === 1
      ? 'The repeated band excludes'
      : `${telling} of the ${curves.length} repeated bands ${telling === 1 ? 'excludes' : 'exclude'}`;
  return telling > 0
    ? [text(`${which} zero, or a margin, at some time. The table of bands says in whose favour.`)]
    : [];
}

function efficacyBlocks(plan: Plan, results: LookResult[], ended: boolean): Block[] {
  const result = results[results.length - 1];
  const guideline = guidelineText(plan, result);
  return [
    ...(plan.tests.length > 0
      ? [resultsTable(plan, results), ...testAlerts(plan, results), ...bandsPointer(result)]
      : bandsTable(plan, result)),
    ...filteredOutNotes(result.conduct),
    ...(guideline ? [facts([['Guideline for stopping', guideline]])] : []),
    ...(result.overrun ? overrunBlocks(plan, results) : []),
    ...leadingFigure(plan, results, ended),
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
      ({ meeting, result, recommendation }) =>
        `The board went on past ${hasCrossing({ ...result, bands: [] }) ? 'a crossing' : 'a band that excluded zero, or a margin,'} at look ${meeting.number}. Reason: ${recommendation?.reason}`,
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

/** `comments` are the statistician's. */
export function summaryBlocks(dossier: Dossier, comments: Block[] = []): Block[] {
  const { held, looks, replaced, amendments } = dossier;
  const { plan, result, recommendation } = held;
  const results = 'tests' in result ? looks.map((look) => look.result) : [];
  const [now, before] = [results.at(-1), results.at(-2)];
  const standing = [
    `Data to ${longDate(result.cutoff)}.`,
    enrolmentText(plan, result.conduct.enrolment),
    now && before && `Since look ${before.look}: ${sinceLastLook(plan, before, now)}`,
  ];
  const toCome =
    !(recommendation && stops(recommendation.recommend)) &&
    now?.projection &&
    (recommendation?.dropArms ? OUTDATED_PROJECTION : projectionText(now.projection));
  const outlook = facts([
    ['Looks to come', toCome],
    [
      'Recommendation',
      recommendation
        ? `${recommendationName(recommendation)}. ${recommendation.reason}`.trim()
        : now?.overrun
          ? `None is taken. That of ${now.overrun.stoppedAt} stands.`
          : !dossier.rehearsal && 'Not yet recorded',
    ],
    ['What is to change', recommendation?.modification],
    ['Recorded by', recommendation && signedText(recommendation)],
  ]);
  return [
    ...(now?.overrun ? [overrunAlert(now.overrun)] : []),
    ...progressBlocks(plan, result, now),
    text(standing.filter(Boolean).join(' ')),
    ...(now
      ? levelBlocks(plan, now, blindStatements(dossier))
      : [note('A safety review makes no test of efficacy and spends no alpha.')]),
    ...dropTexts(dossier).map(alert),
    ...departures(held, looks, amendments).map(alert),
    ...(now ? efficacyBlocks(plan, results, dossier.ended) : []),
    ...(result.safety ? safetyOverview(plan, result.safety, dossier.before) : []),
    ...laboratoryOverview(plan, result),
    ...comments,
    ...(now && plan.tests.length > 0 ? bandsTable(plan, now) : []),
    ...(now ? looks : []).flatMap((look) =>
      versionsBlocks([...replaced.filter(({ entry }) => entry === look.entry), look]),
    ),
    ...('rows' in outlook && outlook.rows.length > 0 ? [heading('Next steps'), outlook] : []),
    ...held.sources
      .filter(({ kept }) => kept)
      .map(({ file }) => note(`The arms are from ${file}, the randomisation list kept from an earlier meeting.`)),
    ...held.declarations.map((declaration) => note(declarationText(declaration))),
  ];
}
