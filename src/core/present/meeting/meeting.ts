// A meeting's closed results, in the order in which a board reads them.
import { capitalised } from '../../base/words.ts';
import type { Hybrid } from '../../inference/hybrid.ts';
import type { DroppedArm } from '../../look/dropped.ts';
import { withheldBy } from '../../plan/outcome-columns.ts';
import { REPORT_PARTS } from '../../plan/schema.ts';
import { type Amendment, type Held, type Look, stops } from '../../rules/meetings.ts';
import type { Notes } from '../../rules/notes.ts';
import { alert, type Block, detail, facts, figures, note, type Section, table, words } from '../common/document.ts';
import { signedText, whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';
import { totalAlphaText } from '../plan/plan.ts';
import { bandBlocks } from './bands.ts';
import { findingsBlock } from './check.ts';
import { withLabels } from './coding.ts';
import { conductBlocks } from './conduct.ts';
import { endpointBlocks } from './endpoints.ts';
import { laboratorySections } from './laboratory.ts';
import { graphBlocks } from './multiplicity.ts';
import { commentsOn, withComments } from './notes.ts';
import { bandsOf, endpointsInOrder } from './order.ts';
import { BANDS_AFTER_A_STOP } from './overrun.ts';
import { safetyBlocks } from './safety.ts';
import { meetingTitle, summaryBlocks } from './summary.ts';
import { testBlocks } from './tests.ts';

/** A meeting with what came before it. For a look, it is the last of `looks`. */
export interface Dossier {
  held: Held;
  /** The look or safety review before it. */
  before?: Held;
  looks: Look[];
  /** Their earlier versions, where they were corrected. */
  replaced: Look[];
  amendments: Amendment[];
  /** The arms dropped at this meeting or before it. */
  dropped?: DroppedArm[];
  /** Whether the trial ended with this look, or with a safety review after it. */
  ended: boolean;
  /** By test, once it has ended. A string says why there is none. */
  hybrids: Record<string, Hybrid | string>;
  /** The statistician's comments, and the minutes. A rehearsal has none. */
  notes?: Notes;
  /** The arms are dummies, at the earlier looks too. */
  rehearsal?: boolean;
}

export const dossierTitle = ({ held, rehearsal }: Dossier) =>
  rehearsal ? `REHEARSAL of ${meetingTitle(held).toLowerCase()}` : meetingTitle(held);

const REHEARSAL =
  'REHEARSAL. The subjects were given dummy arms by lot, so every difference and crossing here is chance. No alpha is spent and no result is stored. The arm and the treatment received are not read. Any other column that may give the arm away, such as a dose or a kit, is yours to leave out.';

export const endsTheTrial = ({ result, recommendation }: Held) =>
  ('final' in result && result.final) || (recommendation !== null && stops(recommendation.recommend));

const OF_LEAVING = /\b(dead|deaths?|died|leaving|(left|still in) the trial|disposition)\b/i;

/** Such findings name subjects, and a review's listings give those subjects' arms. */
export function findingsBlocks({ meeting, plan, findings }: Pick<Held, 'meeting' | 'plan' | 'findings'>): Block[] {
  if (meeting.kind !== 'review' || !withheldBy(plan).disposition) return [findingsBlock(findings)];
  const column = `"${plan.disposition?.reason}"`;
  return [
    findingsBlock(findings.filter(({ message }) => !OF_LEAVING.test(message) && !message.includes(column))),
    note(
      'Any findings about deaths or leaving the trial are left out, since an endpoint reads the reasons for leaving.',
    ),
  ];
}

function dataBlocks({ held, rehearsal }: Dossier): Block[] {
  return [
    ...findingsBlocks(held),
    table('Source files', held.sources, [
      words('File', ({ file, kept }) => (kept ? `${file}, kept from an earlier meeting` : file)),
      figures('Bytes', ({ bytes }) => whole(bytes)),
      words('SHA-256', ({ sha256 }) => sha256),
    ]),
    facts([
      [rehearsal ? 'Rehearsed by' : 'Committed by', signedText(held)],
      ['Computed with', `${held.software}, under version ${held.planVersion} of the plan`],
    ]),
  ];
}

/** Each endpoint with its curves, numbers, tests and bands. Beside marked ones, one that is only described is a detail. */
function endpointSections({ held: { plan }, looks, ended, hybrids }: Dossier): Section[] {
  const results = looks.map(({ result }) => result);
  const [now, banded] = [results[results.length - 1], results.filter(({ overrun }) => !overrun)];
  const anyMarked = Object.values(plan.endpoints).some(({ importance }) => importance);
  const sections = endpointsInOrder(plan).map((id, place): Section => {
    const [{ importance }, tests, bands] = [
      plan.endpoints[id],
      plan.tests.filter(({ endpoint }) => endpoint === id),
      bandsOf(plan, id),
    ];
    const blocks = [
      ...now.endpoints.filter((own) => own.id === id).flatMap((own) => endpointBlocks(plan, own)),
      ...tests.flatMap((test) =>
        testBlocks(plan, test, results, ended, Object.hasOwn(hybrids, test.id) ? hybrids[test.id] : undefined),
      ),
      ...(bands.length > 0 && banded.length < results.length ? [note(BANDS_AFTER_A_STOP)] : []),
      ...bands.flatMap((band) => (banded.length > 0 ? bandBlocks(plan, band, banded, ended) : [])),
    ];
    const isAnalysed = tests.length + bands.length > 0;
    return {
      id: `endpoint ${id}`,
      title: capitalised(endpointName(plan, id)) + (importance ? ` (${importance})` : ''),
      blocks: anyMarked && !importance && !isAnalysed ? detail(...blocks) : blocks,
      slides: importance === 'primary' || place === 0 ? 3 : Number(isAnalysed),
    };
  });
  const together = [...graphBlocks(plan, now), ...detail(...totalAlphaText(plan))];
  return [...sections, { id: 'tests', title: 'The tests together', blocks: together, slides: 2 }];
}

export function meetingSections(stored: Dossier): Section[] {
  const dossier = withLabels(stored);
  const { plan, result } = dossier.held;
  const look = 'tests' in result ? result : undefined;
  const parts: Partial<Record<(typeof REPORT_PARTS)[number], Section[]>> = {
    endpoints: look && endpointSections(dossier),
    safety: [
      {
        id: 'safety',
        title: 'Safety',
        blocks: result.safety ? safetyBlocks(plan, result.safety, look, dossier.before) : [],
        slides: 3,
      },
    ],
    laboratory: laboratorySections(plan, result),
    conduct: [{ id: 'conduct', title: 'Conduct', blocks: conductBlocks(plan, result.conduct, look?.tests) }],
  };
  const comments = dossier.notes?.comments ?? [];
  const chosen = plan.report?.sections ?? REPORT_PARTS;
  const others = REPORT_PARTS.filter((part) => !chosen.includes(part)).flatMap((part) => parts[part] ?? []);
  const summary = [
    ...(dossier.rehearsal ? [alert(REHEARSAL)] : []),
    ...summaryBlocks(dossier, commentsOn('summary', comments)),
  ];
  return [
    { id: 'summary', title: 'Summary', blocks: summary, slides: summary.length },
    ...chosen.flatMap((part) => parts[part] ?? []),
    ...others.map((section) => ({ ...section, blocks: detail(...section.blocks) })),
    { id: 'data', title: 'Data', blocks: detail(...dataBlocks(dossier)) },
  ]
    .filter(({ blocks }) => blocks.length > 0)
    .map((section) => (section.id === 'summary' ? section : withComments(section, comments)));
}
