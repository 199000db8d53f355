// Laboratory values and vital signs, for the first page and for their own sections.
import { capitalised, series } from '../../base/words.ts';
import { counted, listed } from '../../data/findings.ts';
import { LABORATORY_PARTS, type LaboratoryPart, LIVER_LINES, PART_NAMES } from '../../data/laboratory.ts';
import type { ReviewResult } from '../../look/result.ts';
import type { LiverDetail } from '../../look/summaries/laboratory-liver.ts';
import type { LaboratoryResult, TestDetail } from '../../look/summaries/laboratory.ts';
import { largest, sum } from '../../numerics/arrays.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import { type Block, facts, note, type Section, text } from '../common/document.ts';
import { whole } from '../common/format.ts';
import { changeBlocks } from './laboratory-change.ts';
import { absentText, liverBlocks, totalOf } from './laboratory-liver.ts';
import { deviatesOf, type Shift, shiftBlocks, shiftsOf } from './laboratory-shifts.ts';

const SIGNALS = 3;
const STANDARD_ERRORS = 2;

function liverLine(liver: LiverDetail): string {
  if (liver.absent.length > 0 && totalOf(liver, 'subjects') === 0) return absentText(liver);
  const both = liver.arms.map(({ arm, both: count }) => `${whole(count)} on ${arm}`).join(', ');
  const [unjudged, unpaired] = [totalOf(liver, 'unjudged'), totalOf(liver, 'unpaired')];
  const subjects = totalOf(liver, 'subjects');
  const none = subjects > 0 ? `none of ${counted(subjects, 'subject')}` : 'nobody has a later value of both';
  return [
    `ALT or AST at ${LIVER_LINES.transaminase} times the limit and bilirubin at ${LIVER_LINES.bilirubin}: ${totalOf(liver, 'both') > 0 ? both : none}.`,
    ...(unjudged > 0 ? [`Not judged in full: ${whole(unjudged)}.`] : []),
    ...(unpaired > 0 ? [`Not counted, with one raised and the other not measured: ${whole(unpaired)}.`] : []),
    ...(liver.absent.length > 0 ? [absentText(liver)] : []),
  ].join(' ');
}

function shiftsLine(details: TestDetail[]): string | undefined {
  const shifts = shiftsOf(details).filter(({ arms }) => arms.some(({ judged }) => judged > 0));
  if (shifts.length === 0) return undefined;
  const excess = (shift: Shift) => largest(deviatesOf(shift));
  const signals = shifts.filter((shift) => excess(shift) > STANDARD_ERRORS).sort((a, b) => excess(b) - excess(a));
  const names = signals.slice(0, SIGNALS).map(({ test, side }) => `${test.label} ${side.limit}`);
  const more = signals.length > SIGNALS ? [`${signals.length - SIGNALS} more`] : [];
  const rule = `commoner on treatment by over ${STANDARD_ERRORS} standard errors`;
  return signals.length > 0
    ? `Of ${counted(shifts.length, 'shift')}, ${rule}: ${series([...names, ...more])}.`
    : `Of ${counted(shifts.length, 'shift')}, none is ${rule}.`;
}

/** For the first page. */
export function laboratoryOverview(_plan: Plan, result: ReviewResult): Block[] {
  const liver = result.laboratory?.liverDetail;
  const shifts = shiftsLine(LABORATORY_PARTS.flatMap((part) => result[part]?.details ?? []));
  const rows: Parameters<typeof facts>[0] = [
    ['Liver tests', liver && liverLine(liver)],
    ['Values out of range', shifts],
  ];
  return liver || shifts ? [facts(rows)] : [];
}

function blocksOf(plan: Plan, part: LaboratoryPart, { details, liverDetail, withheld }: LaboratoryResult): Block[] {
  const origin = plan.safety?.exposure ? 'the start of treatment' : 'entry';
  const unused = sum(details.map((own) => own.unused));
  const lacksLiver = part === 'laboratory' && plan.laboratory?.liver && !liverDetail;
  const limitless = details.filter(({ limits }) => !limits.low && !limits.high).map(({ label }) => label);
  const notes = [
    `Arms are as ${plan.safety ? 'treated' : 'randomised'}. The baseline is the last value on or before ${origin}.`,
    unused > 0 && `Left out, for having no date or only text: ${counted(unused, 'value')}.`,
    limitless.length > 0 &&
      `Without limits, and so not judged for shifts: ${limitless.length < details.length ? listed(limitless) : 'every test'}.`,
    withheld &&
      `An endpoint reads ${listed(withheld)}, which a safety review therefore leaves out${lacksLiver ? ', and with it the liver plot' : ''}.`,
  ];
  const hasCourses = details.some(({ arms }) => arms.some(({ subjects }) => subjects > 0));
  return [
    note(notes.filter(Boolean).join(' ')),
    ...(hasCourses ? shiftBlocks(part, details, armNames(plan)) : []),
    ...(hasCourses || withheld ? [] : [text('No subject has both a baseline and a later value.')]),
    ...(liverDetail ? liverBlocks(liverDetail) : []),
    ...(hasCourses ? changeBlocks(plan, part, details, origin) : []),
  ];
}

export const laboratorySections = (plan: Plan, result: ReviewResult): Section[] =>
  LABORATORY_PARTS.flatMap((part) => {
    const own = result[part];
    if (!own) return [];
    return { id: part, title: capitalised(PART_NAMES[part]), blocks: blocksOf(plan, part, own) };
  });
