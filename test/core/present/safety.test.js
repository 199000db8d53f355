import { expect, test } from 'vitest';
import { safetyForReview } from '../../../src/core/look/summaries/safety-review.ts';
import { safetySubjects } from '../../../src/core/look/summaries/safety-subjects.ts';
import { summariseSafety } from '../../../src/core/look/summaries/safety.ts';
import { endpointBlocks } from '../../../src/core/present/meeting/endpoints.ts';
import { findingsBlocks } from '../../../src/core/present/meeting/meeting.ts';
import { plottedTerms } from '../../../src/core/present/meeting/safety-terms.ts';
import { safetyBlocks, safetyOverview } from '../../../src/core/present/meeting/safety.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { expectNear } from '../../support/expect.js';
import { ENDPOINTS, snapshotOf } from '../../support/plans.js';
import { safetyPlan, safetyTables, simulatedSafety } from '../../support/safety.js';
import { day } from '../../support/tables.js';

function meet(plan, tables, cutoff, kind = 'look') {
  const snapshot = snapshotOf(plan, tables, day(cutoff));
  const safety = JSON.parse(JSON.stringify(summariseSafety(plan, snapshot)));
  return { plan, snapshot, safety, meeting: { kind, number: 1 }, result: { cutoff: day(cutoff), safety } };
}
const blocksOf = ({ plan, safety }, before) => safetyBlocks(plan, safety, undefined, before);
const rowsOf = (blocks, caption) => blocks.find((block) => caption.test(block.caption ?? ''))?.rows;
const firstPage = ({ plan, safety }, before) => {
  const [, { rows }, remarks] = safetyOverview(plan, safety, before);
  return { ...Object.fromEntries(rows.map(([label, ...cells]) => [label, cells])), remarks: remarks?.text ?? '' };
};
const [C, T] = ['C', 'T'].map((arm) => (own) => ({ arm, ...own }));

test('time at risk ends with the first event or the exposure, and a later event still counts', () => {
  const subjects = [
    T({ last: 9 }),
    T({ last: 19 }),
    T({ last: 29 }),
    T({ first: 200 }),
    T({ first: 10, last: 49 }),
    C(),
  ];
  const onsets = [
    ['S0', 4],
    ['S0', 6],
    ['S1', 25],
    ['S4', 3],
  ];
  const { safety } = meet(
    safetyPlan(),
    safetyTables(
      subjects,
      onsets.map(([id, onset]) => ({ id, onset })),
    ),
    99,
  );
  // Exposed for 10 + 20 + 30 + 0 + 40 days, and at risk for 5 + 20 + 30 + 0 + 0.
  expect(safety.arms[1]).toMatchObject({ subjects: 5, years: 100 / 365.25 });
  expectNear(Object.values(safety.groups.Skin.T), [3, 55 / 365.25, (300 * 365.25) / 55], 1e-9);
  const { arms, omitted } = safety.special[0].curves;
  expectNear(arms[1].steps.flatMap(Object.values), [0, 0, 5, 1 / 3, 30, 1 / 3], 1e-12);
  expect(omitted).toBe(2);
});

test("the curve of deaths is Kaplan and Meier's, with leavers censored", () => {
  const subjects = [T({ died: 4 }), T({ left: 4, reason: 'Moved' }), T({ left: 9, reason: 'Death' }), T(), T(), C()];
  const { safety } = meet(safetyPlan(), safetyTables(subjects, [{ id: 'S3', onset: 9, fatal: 'Y' }]), 99);
  // 1 of 5 on day 5, and 2 of 3 on day 10.
  expectNear(
    safety.deaths.curves.arms[1].steps.flatMap(Object.values),
    [0, 0, 5, 1 / 5, 10, 11 / 15, 100, 11 / 15],
    1e-12,
  );
  expect([safety.deaths.arms[1].subjects, safety.arms[1].deaths]).toEqual([3, 2]);
});

test('a known death is never shown as none, nor an unknown number as zero', () => {
  const bare = { fatal: undefined, deaths: undefined };
  const page = (subject, keys, events = []) =>
    firstPage(meet(safetyPlan(keys), safetyTables([subject, C()], events), 99));
  expect(page(T({ left: 5, reason: 'Death' }), bare).Death).toEqual(['0', '1 (100%)']);
  expect(page(T({ given: '', died: 5 })).remarks).toContain('1 death among those who were not treated');
  const filtered = page(T(), { where: { related: ['Y'] } }, [{ id: 'S0', onset: 1, fatal: 'Y' }]);
  expect(filtered.remarks).toContain('1 subject with a fatal event');
  const unknown = page(T({ left: 5, reason: '3' }), bare);
  expect([unknown.Death, unknown.remarks]).toEqual([undefined, 'The plan does not say where deaths are recorded.']);
});

test('a review shows nothing of reasons for leaving that an endpoint reads', () => {
  const endpoints = { death: { ...ENDPOINTS.death, event: { column: 'reason', values: ['Death'] } } };
  const keys = { exposure: undefined };
  const plan = { ...safetyPlan(keys), endpoints };
  const shown = (...others) => {
    const tables = safetyTables([T({ died: 5 }), ...others], [{ id: 'S1', onset: 1 }]);
    return safetyForReview(plan, meet(safetyPlan(keys), tables, 99).safety);
  };
  const safety = shown(T({ left: 9, reason: 'Death' }), C());
  expect(safety).toEqual(shown(T(), C({ left: 20, reason: 'Death' })));
  expect(firstPage({ plan, safety })).toMatchObject({
    Death: ['0', '1 (50%)'],
    remarks: expect.stringContaining('not counted in a safety review'),
  });
});

test('a review counts deaths that an endpoint reads, and does not draw them', () => {
  const { plan, safety } = meet(safetyPlan(), safetyTables([T({ died: 5 }), C()], []), 99);
  const shown = (time) =>
    safetyForReview({ ...plan, endpoints: { death: { ...ENDPOINTS.death, time } } }, safety).deaths;
  expect(shown('died')).toEqual({ ...safety.deaths, curves: null });
  expect(shown('time').curves.arms).toHaveLength(2);
});

const serious = (id, onset, term, own) => ({ id, onset, term, serious: 'Y', ...own });
const FOUR = [T(), T(), T(), C()];

test('a withdrawn event hides no new one, and a mended one is not new', () => {
  const before = meet(
    safetyPlan(),
    safetyTables(FOUR, [serious('S0', 5, 'Fall'), serious('S2', 5, 'Sepsis')]),
    50,
    'review',
  );
  const events = [serious('S1', 40, 'Stroke'), serious('S2', 6, 'Sepsis'), serious('S2', 60, 'Sepsis', { fatal: 'Y' })];
  const now = meet(safetyPlan(), safetyTables(FOUR, events), 99);
  expect(firstPage(now, before)).toMatchObject({
    Death: ['0', '1 (33%)', '0, +1'],
    'Serious adverse event': ['0', '2 (67%)', '0, 0'],
    remarks: 'Reported at safety review 1 and no longer counted: 1 serious event.',
  });
  const blocks = blocksOf(now, before);
  expect(rowsOf(blocks, /something new/).slice(0, 3)).toEqual([
    ['New death', '0', '1'],
    ['New serious event', '0', '2'],
    ['Withdrawn serious event', '0', '1'],
  ]);
  expect(rowsOf(blocks, /Serious events new/).map((row) => row.slice(0, 4))).toEqual([
    ['S2', 'T', day(60), 'Sepsis'],
    ['S1', 'T', day(40), 'Stroke'],
  ]);
});

test('counts are not compared across an amendment of their keys, or with a result that lacks them', () => {
  const tables = safetyTables(FOUR, [serious('S0', 5, 'Rash', { related: 'Y', fatal: 'Y' })]);
  const changes = (now, before) =>
    Object.values(firstPage(now, before))
      .slice(0, -1)
      .map((cells) => cells.at(-1));
  const amended = safetyPlan({ related: { column: 'serious', values: ['Y'] }, groups: { Skin: ['Rash'] } });
  // Death, serious, ended treatment, related, any, the group.
  expect(changes(meet(amended, tables, 99), meet(safetyPlan(), tables, 50))).toEqual([
    '0, 0',
    '0, 0',
    '0, 0',
    '–',
    '0, 0',
    '–',
  ]);
  const unset = {
    related: undefined,
    discontinued: undefined,
    groups: undefined,
    exposure: undefined,
    deaths: undefined,
  };
  const old = meet(safetyPlan(unset), tables, 50);
  delete old.safety.deaths;
  expect(changes(meet(safetyPlan({ deaths: undefined }), tables, 99), old)).toEqual([
    '0, 0',
    '0, 0',
    '–',
    '–',
    '0, 0',
    '–',
  ]);
  expect(changes(meet(safetyPlan(), tables, 99), old)[0]).toBe('–');
  expect(rowsOf(blocksOf(old), /received each treatment/)[0]).toEqual(['Fatal adverse event', '0', '1 (33%)']);
});

test('a rare serious term is plotted among many common ones that differ more', () => {
  const subjects = Array.from({ length: 200 }, (_, index) => (index < 100 ? T() : C()));
  const common = Array.from({ length: 1200 }, (_, index) => ({
    id: `S${index % 30}`,
    onset: 1,
    term: `Term ${Math.floor(index / 30)}`,
  }));
  const rare = ['S1', 'S2'].map((id) => serious(id, 1, 'Liver failure'));
  const plotted = plottedTerms(meet(safetyPlan(), safetyTables(subjects, [...common, ...rare]), 99).safety);
  expect(plotted.serious).toMatchObject([{ label: 'Liver failure', counts: [0, 2] }]);
  expect(plotted.others).toHaveLength(15);
});

test.each([1, 2, 3, 4, 5, 6])('every count is of as many subjects as it stands for (seed %i)', (seed) => {
  const arms = ['C', 'T', 'U', 'V'].slice(0, 2 + (seed % 3));
  const plan = safetyPlan(
    { system: 'system', ...(seed === 4 && { exposure: undefined }) },
    { arms: { control: 'C', treatments: arms.slice(1) } },
  );
  const [before, now] = [150, 300].map((cutoff) => meet(plan, simulatedSafety(seed, { arms }), cutoff));
  const safety = seed === 5 ? withheld(now) : now.safety;
  const tables = [...safetyOverview(plan, safety, before), ...blocksOf({ plan, safety }, before)].filter(
    ({ rows }) => rows,
  );
  const kinds = new Set();
  for (const { rows, counted } of tables)
    rows.forEach((cells, row) =>
      cells.forEach((cell, column) => {
        const whom = counted?.[row][column];
        if (!whom) return expect(cell).not.toMatch(/%/);
        kinds.add(whom.what);
        expect(safetySubjects(plan, now.snapshot, whom)).toHaveLength(parseInt(cell));
      }),
    );
  expect(kinds.size).toBeGreaterThanOrEqual(11);
});

function withheld({ plan, safety }) {
  const endpoints = { death: { ...ENDPOINTS.death, event: { column: 'reason', values: ['Death'] } } };
  return safetyForReview({ ...plan, endpoints }, safety);
}

test('the main report has a bounded number of rows, and the rest is in the appendix', () => {
  const tables = simulatedSafety(1, { size: 600, events: 3000, terms: 500 });
  const [before, now] = [150, 300].map((cutoff) => meet(safetyPlan(), tables, cutoff));
  const { main, appendix } = Object.groupBy(blocksOf(now, before), ({ detail }) => (detail ? 'appendix' : 'main'));
  expect(Math.max(...main.map(({ rows = [] }) => rows.length))).toBeLessThanOrEqual(8);
  expect(rowsOf(appendix, /Every serious event/)).toHaveLength(now.safety.listing.length);
  for (const { caption = '' } of main) {
    const [, start, all] = /^(.*) The first \d+ of (\d+);/.exec(caption) ?? [];
    if (start) expect(appendix.find((block) => block.caption === start).rows).toHaveLength(Number(all));
  }
});

const twenty = (own) => Array.from({ length: 20 }, (_, index) => own(index));
const captionOf = ({ plan, safety }) => safetyOverview(plan, safety)[1].caption;

test('the first page names a term that is commoner only among serious events', () => {
  // Everyone has a rash. It is serious in 10 of 10 against 0 of 10, whose interval starts at 0.61 (Newcombe 1998, example h).
  const subjects = twenty((index) => (index < 10 ? T() : C()));
  const events = twenty((index) => ({ id: `S${index}`, onset: 1, serious: index < 10 ? 'Y' : 'N' }));
  expect(captionOf(meet(safetyPlan(), safetyTables(subjects, events), 99))).toContain('intervals: Rash (serious).');
});

test('the first page does not reassure where nothing can be compared', () => {
  const tables = safetyTables([T(), C({ given: '', first: '' })], [{ id: 'S0', onset: 1 }]);
  expect(captionOf(meet(safetyPlan(), tables, 99))).toContain('No treatment can be compared');
});

test('the first page names the groups that it has no room for', () => {
  const groups = { Skin: ['Rash'], Gut: ['Nausea'], Liver: ['Hepatitis'] };
  const page = firstPage(meet(safetyPlan({ groups }), safetyTables([T(), C()], []), 99));
  expect([page.Gut, page.Liver]).toEqual([['0', '0'], undefined]);
  expect(page.remarks).toContain('not in this table: Liver.');
});

test("a review's findings do not tell who left for a reason that an endpoint reads", () => {
  const endpoints = { death: { ...ENDPOINTS.death, event: { column: 'reason', values: ['Death'] } } };
  const shown = (kind, ...subjects) => {
    const tables = safetyTables([...subjects, T({ died: 5, last: 5 }), C()], [{ id: 'S0', onset: '' }]);
    const { findings } = cutData(safetyPlan(), tables, day(99), []);
    const plan = { ...safetyPlan(), endpoints };
    const warnings = findings.filter(({ level }) => level === 'warning');
    return JSON.stringify(findingsBlocks({ meeting: { kind, number: 1 }, plan, findings: warnings }));
  };
  const leavers = [T({ left: 9, reason: 'Death' }), C({ reason: 'Death' }), C({ left: -3, reason: 'DEATH' })];
  expect(shown('review', ...leavers)).toBe(shown('review', T(), C(), C()));
  expect(shown('review', ...leavers)).toContain('Adverse events without a date');
  expect(shown('look', ...leavers)).toContain('S0');
});

test('risks that censor a competing event say so, and no interval is drawn without width', () => {
  const { plan: bare, safety } = meet(safetyPlan(), safetyTables([T(), C()], []), 99);
  const plan = { ...bare, endpoints: { death: { ...ENDPOINTS.death, unit: 'days' } } };
  const arms = ['C', 'T'].map((arm) => ({
    arm,
    subjects: 30,
    events: 0,
    curve: [0, 99].map((time) => ({ time, estimate: 1 })),
  }));
  const endpoint = {
    id: 'death',
    arms,
    atRisk: { times: [0], arms: arms.map(({ arm }) => ({ arm, counts: [30] })) },
    tallies: [{ label: 'Competing event first', subjects: [1, 2] }],
    risks: { time: 90, differences: [{ arm: 'T', estimate: 0, lower: 0, upper: 0 }] },
  };
  const figureOf = (own) =>
    safetyBlocks(plan, safety, { endpoints: [own], tests: [] }).find(({ caption }) => caption?.startsWith('Benefit'));
  expect(figureOf(endpoint).caption).toContain('as if there were no competing event');
  expect(figureOf({ ...endpoint, tallies: [] }).caption).not.toContain('competing');
  expect(figureOf(endpoint).charts).toEqual(figureOf({ ...endpoint, risks: { time: 90, differences: [] } }).charts);
  expect(endpointBlocks(plan, endpoint)[1].rows[1][0]).toBe('Median time to it, days, were there no competing event');
});
