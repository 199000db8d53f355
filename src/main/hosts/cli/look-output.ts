import type { BandResult, TestResult } from '../../../core/look/result.ts';
import type { MeetingView } from '../../../core/service/api.ts';
import { answer, sectionsText } from './terminal.ts';

/** A band's one curve stands beside its critical value. A joint band's first does, and all are under `components`. */
function bandJson({ components, ...band }: BandResult) {
  const [first] = components;
  if (components.length === 1) return { ...first, ...band };
  const differences = components.filter(({ excludesZero }) => excludesZero !== null);
  return {
    ...first,
    ...band,
    excludesZero: differences.length > 0 ? differences.some(({ excludesZero }) => excludesZero) : null,
    components,
  };
}

/** Programs rely on these giving an absent interval as two nulls. */
const FIRST_STATISTICS = 'rank cox-score accelerated-life rates means proportions mann-whitney area-under-curve slopes';

function testJson(test: TestResult) {
  const isNewer = test.statistic !== undefined && !FIRST_STATISTICS.split(' ').includes(test.statistic);
  return isNewer && test.repeatedInterval.every((limit) => limit === null) ? { ...test, repeatedInterval: null } : test;
}

export const meetingJson = ({ meeting, revision, result, replaced, hybrids }: MeetingView) =>
  'bands' in result
    ? { ...result, tests: result.tests.map(testJson), bands: result.bands.map(bandJson), revision, replaced, hybrids }
    : { review: meeting.number, ...result };

const PRINTED = /^(summary|tests|endpoint )/;

export function answerWithMeeting(options: { json?: boolean }, view: MeetingView & { rehearsal?: true }): void {
  const { meeting, sections, rehearsal } = view;
  const printed = sections
    .filter(({ id = '' }) => meeting.kind === 'review' || PRINTED.test(id))
    .map((section) => (rehearsal ? { ...section, title: `REHEARSAL: ${section.title}` } : section));
  answer(options, { ...meetingJson(view), rehearsal }, sectionsText(printed));
}
