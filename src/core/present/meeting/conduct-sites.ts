// The sites, over all arms: those that need attention, and in the appendix every one.
import { capitalised, NONE, series } from '../../base/words.ts';
import { counted } from '../../data/findings.ts';
import { OPEN_GRADES, type OpenSite, type Site, SMALLEST_OPEN_SITE } from '../../look/summaries/conduct-sites.ts';
import { largest, smallest, sum } from '../../numerics/arrays.ts';
import { betaTail } from '../../numerics/distributions.ts';
import type { Plan } from '../../plan/schema.ts';
import { type Block, detail, figures, heading, table, type TableColumn, words } from '../common/document.ts';
import { countOf, percent, whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';
import { cutNote } from './conduct-tables.ts';
import { endpointsInOrder } from './order.ts';

const MOST_SITES = 8;
/** Fewer cases than this mark no site. */
const FEWEST = 3;
const [CHANCE, MOST_LATE] = [0.05, 0.2];

type Listed = Pick<Site, 'site' | 'subjects' | 'firstEntry' | 'lastEntry'>;

const SITE = words<Listed>('Site', ({ site }) => site ?? 'No site given');
const ENTERED = figures<Listed>('Entered', ({ subjects }) => whole(subjects));
const FIRST = figures<Listed>('First entry', ({ firstEntry }) => firstEntry);
const LAST = figures<Listed>('Last entry', ({ lastEntry }) => lastEntry);

function overview(sites: Listed[]): string {
  const sizes = sites.filter(({ site }) => site !== null).map(({ subjects }) => subjects);
  if (sizes.length === 0) return 'No subject has a site.';
  const [least, most] = [smallest(sizes), largest(sizes)];
  return `Enrolment is at ${counted(sizes.length, 'site')}, with ${least < most ? `${whole(least)} to ` : ''}${counted(most, 'subject')}${sizes.length > 1 ? ' each' : ''}.`;
}

const bySize = <Own extends Listed>(sites: Own[]) => sites.toSorted((a, b) => b.subjects - a.subjects);

type Share = [cases: number, among: number];

/** Twice the share of the other sites, and more than chance would give any one of so many sites. */
function standsOut([cases, among]: Share, [allCases, all]: Share, sites: number): boolean {
  if (cases < FEWEST || all === among) return false;
  const elsewhere = (allCases - cases) / (all - among);
  // The binomial's upper tail, as an incomplete beta function.
  return cases / among >= 2 * elsewhere && betaTail(allCases / all, cases, among - cases + 1, 'lower') < CHANCE / sites;
}

/** The sites that need attention and why, those with most cases first. `place` is that of the endpoint to judge by. */
export function concernsOf(sites: Site[], place: number): Map<Site, string[]> {
  const measures: [string, (site: Site) => Share][] = [
    [
      'follow-up',
      ({ followUp: { [place]: own } }) => (place < 0 ? [0, 0] : [own.expected - own.current, own.expected]),
    ],
    ['leaving', ({ leftEarly, subjects }) => [leftEarly ?? 0, subjects]],
    ['deviations', ({ deviations: own, subjects }) => [own?.withImportant ?? own?.subjects ?? 0, subjects]],
  ];
  const totals = measures.map(([, of]) => [0, 1].map((side) => sum(sites.map((site) => of(site)[side]))) as Share);
  const found = sites.flatMap((site) => {
    const marked = measures.filter(([name, of], index) => {
      const [cases, among] = of(site);
      const isLate = name === 'follow-up' && cases >= FEWEST && cases > MOST_LATE * among;
      return isLate || standsOut([cases, among], totals[index], sites.length);
    });
    const cases = sum(marked.map(([, of]) => of(site)[0]));
    return marked.length > 0 ? [{ site, names: marked.map(([name]) => name), cases }] : [];
  });
  return new Map(found.sort((a, b) => b.cases - a.cases).map(({ site, names }) => [site, names]));
}

export function siteBlocks(plan: Plan, sites: Site[]): Block[] {
  const [{ followUp, leftEarly, deviations }] = sites;
  const place =
    endpointsInOrder(plan)
      .map((id) => followUp.findIndex(({ endpoint }) => endpoint === id))
      .find((own) => own >= 0 && sites.some((site) => site.followUp[own].expected > 0)) ?? -1;
  const concerns = concernsOf(sites, place);
  const share = (title: string, count: (site: Site) => number | null | undefined) =>
    figures<Site>(title, (site) => countOf(count(site) ?? 0, site.subjects));
  const columns = (isFull: boolean) =>
    [
      SITE,
      concerns.size > 0 && words<Site>('Attention', (site) => capitalised(series(concerns.get(site) ?? []))),
      ENTERED,
      isFull && FIRST,
      LAST,
      place >= 0 && figures<Site>('Due', ({ followUp: { [place]: own } }) => whole(own.expected)),
      place >= 0 &&
        figures<Site>('Up to date', ({ followUp: { [place]: own } }) =>
          own.expected > 0 ? countOf(own.current, own.expected) : NONE,
        ),
      leftEarly !== null && share('Left early', (site) => site.leftEarly),
      deviations &&
        (isFull || deviations.withImportant === null) &&
        share('With a deviation', (site) => site.deviations?.subjects),
      deviations &&
        deviations.withImportant !== null &&
        share('With an important deviation', (site) => site.deviations?.withImportant),
    ].filter(Boolean) as TableColumn<Site>[];
  const measured = place < 0 ? '' : ` Follow-up is that of “${endpointName(plan, followUp[place].endpoint)}”.`;
  const ranked = [...concerns.keys(), ...bySize(sites).filter((site) => !concerns.has(site))];
  const isCut = sites.length > MOST_SITES;
  const marked =
    concerns.size === 0 ? 'None is marked for attention.' : `Marked for attention: ${whole(concerns.size)}.`;
  const order = `${concerns.size > 0 ? 'Those come first, then the' : 'The'} largest${concerns.size > 0 ? '' : ' come first'}.`;
  const rule = ` A site is marked if over ${percent(MOST_LATE)} of its follow-up is late, or if a share is twice that of the others and beyond chance.`;
  const caption = `${overview(sites)} ${marked} ${order}${measured}${rule}${isCut ? cutNote(MOST_SITES, sites.length, 'row') : ''}`;
  return [
    heading('Sites'),
    table(caption, ranked.slice(0, MOST_SITES), columns(false)),
    ...detail(heading('Sites'), table(`Every site, over all arms.${measured}`, sites, columns(true))),
  ];
}

function gradeText(atLeast: number | null): string {
  if (atLeast === null) return NONE;
  const above = OPEN_GRADES.findLast((grade) => grade > atLeast);
  if (above === undefined) return `${percent(atLeast)} or more`;
  return atLeast > 0 ? `${percent(atLeast)} to under ${percent(above)}` : `under ${percent(above)}`;
}

/** `measured` are the endpoints that have follow-up due. */
export function openSiteBlocks(plan: Plan, sites: OpenSite[], measured: string[]): Block[] {
  const id = endpointsInOrder(plan).find((own) => measured.includes(own));
  const gradeOf = ({ upToDate }: OpenSite) => upToDate.find(({ endpoint }) => endpoint === id)?.atLeast ?? null;
  const isGraded = sites.some((site) => gradeOf(site) !== null);
  const columns = [
    SITE,
    ENTERED,
    FIRST,
    LAST,
    ...(isGraded ? [figures<OpenSite>('Up to date', (site) => gradeText(gradeOf(site)))] : []),
  ];
  const graded =
    id && isGraded
      ? ` Follow-up is that of “${endpointName(plan, id)}”, and is not given for a site of fewer than ${SMALLEST_OPEN_SITE} subjects.`
      : '';
  if (sites.length <= MOST_SITES) return [heading('Sites'), table(overview(sites) + graded, sites, columns)];
  const ranked = bySize(sites).sort((a, b) => (gradeOf(a) ?? OPEN_GRADES[0]) - (gradeOf(b) ?? OPEN_GRADES[0]));
  const order = isGraded ? 'The least up to date come first, then the largest.' : 'The largest come first.';
  return [
    heading('Sites'),
    table(
      `${overview(sites)} ${order}${graded}${cutNote(MOST_SITES, sites.length, 'row')}`,
      ranked.slice(0, MOST_SITES),
      columns,
    ),
    ...detail(heading('Sites'), table(`Every site.${graded}`, sites, columns)),
  ];
}
