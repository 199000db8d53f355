import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { unitInWording } from '../../../src/core/data/time-scale.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { proposeMapping } from '../../../src/core/transfer/propose/mapping.ts';
import { readSamples } from '../../../src/main/import/samples.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { expectNear } from '../../support/expect.js';
import { parsed, runLooks, smallPlan } from '../../support/plans.js';
import { hasPilot, pilotFiles, pilotJson } from '../../support/shared.js';
import { day } from '../../support/tables.js';

const LENGTH = { days: 1, weeks: 7, months: 30.4375, years: 365.25 };

function csv(name, records) {
  const columns = Object.keys(records[0]).filter((column) => records[0][column] !== undefined);
  const lines = [columns, ...records.map((record) => columns.map((column) => record[column]))];
  return { file: `${name}.csv`, bytes: Buffer.from(lines.map((cells) => cells.join(',')).join('\n')) };
}

// Subject i enters on day 10i, and has an event 100 + 20i days later: on day 100 + 30i, in row i + 2.
const SUBJECTS = Array.from({ length: 12 }, (_, i) => ({ i, id: `S${i}`, entry: 10 * i, elapsed: 100 + 20 * i }));
const adsl = (keys = () => ({})) =>
  csv(
    'adsl',
    SUBJECTS.map((own) => ({
      USUBJID: own.id,
      ARM: own.i % 2 ? 'Drug' : 'Placebo',
      RANDDT: day(own.entry),
      ...keys(own),
    })),
  );
const times = (keys) =>
  SUBJECTS.map((own) => ({
    USUBJID: own.id,
    PARAMCD: 'OS',
    STARTDT: day(own.entry),
    ADT: day(own.entry + own.elapsed),
    AVAL: own.elapsed + 1,
    CNSR: 0,
    ...keys(own),
  }));
const transfer = (keys = () => ({})) => [adsl(), csv('adtte', times(keys))];
const UNTOLD = expect.stringContaining('safety.related, safety.discontinued, safety.exposure and safety.deaths.');
const propose = (files) => proposeMapping(readSamples(files));
const MAPPING = propose(transfer());

function check(files, endpoint, cutoff = 260) {
  const { subjects, arms, endpoints } = MAPPING;
  const os = endpoint?.kind ? endpoint : { ...endpoints.os, ...endpoint };
  const plan = parsed(smallPlan({ subjects, arms, endpoints: { os } }));
  const { snapshot, findings } = cutData(plan, readTables(plan, files).tables, day(cutoff));
  return { snapshot, told: findings.filter(({ level }) => level !== 'information') };
}
const finding = (level, text, keys) => ({ level, message: expect.stringMatching(text), ...keys });

describe('the check', () => {
  const inMonths = ({ elapsed }) => ({ AVAL: (elapsed + 1) / 30.4375 });

  test('blocks a wrong unit that keeps later events, with the rows and the value that fits', () => {
    // 100 + 30i > 260 from i = 6.
    expect(check(transfer(inMonths)).told).toMatchObject([
      finding('error', /after it \(rows 8, 9, 10, 11, 12, 13\).*endpoints.os.unit to "months"/, {
        correction: 'Times are checked against dates',
      }),
    ]);
  });

  test('blocks a wrong unit that drops earlier events', () => {
    expect(check(transfer(), { unit: 'weeks' }).told).toContainEqual(
      expect.objectContaining(finding('error', /drop events dated on or before it \(rows 2, 3, 4, 5, 6, 7\).*"days"/)),
    );
  });

  test('only warns of a wrong unit that moves no event', () => {
    expect(check(transfer(inMonths), {}, 1000).told).toMatchObject([finding('warning', /is in months, not days/)]);
  });

  test('blocks another origin, and accepts the date in its place', () => {
    const files = transfer(({ entry, elapsed }) => ({ STARTDT: day(entry + 40), AVAL: elapsed - 39 }));
    expect(check(files).told).toMatchObject([finding('error', /runs from STARTDT.*\(row 8\).*os.date "ADT"/)]);
    expect(check(files, { time: undefined, date: 'ADT' }).told).toMatchObject([finding('warning', /STARTDT/)]);
  });

  test('names one bad row and does not blame the plan', () => {
    const bad = (index) => check(transfer(({ i }) => (i === index ? { AVAL: 5 } : {}))).told;
    expect(bad(9)).toMatchObject([finding('error', /give 281\. .*row corrected/, { row: 11, column: 'AVAL' })]);
    const lateStart = transfer(({ i }) => ({ ADT: undefined, ...(i === 5 && { STARTDT: day(90) }) }));
    expect(check(lateStart).told).toMatchObject([finding('error', /Its STARTDT/, { row: 7 })]);
    expect(bad(1)).toMatchObject([finding('warning', /1 subject \("S1"\)/)]);
  });

  test("warns of a day's offset, and names an event that it moves", () => {
    expect(check(transfer(), { entryDay: 0 }).told).toMatchObject([finding('warning', /os.entryDay to 1/)]);
    expect(check(transfer(), { entryDay: 0 }, 250).told).toMatchObject([finding('warning', /"S5".*entryDay to 1/)]);
  });

  test.each([30, 30.4, 30.44, 30.4375])('says nothing of rounded months of %s days', (length) => {
    const files = transfer(({ elapsed }) => ({ AVAL: ((elapsed + 1) / length).toFixed(2) }));
    expect(check(files, { unit: 'months' }).told).toEqual([]);
  });

  test.each([
    ['AVALU', 'error', (own) => ({ ...inMonths(own), AVALU: 'MONTHS' })],
    ['ADY', 'error', (own) => ({ ...inMonths(own), ADY: own.elapsed + 1 })],
    ['STARTDT', 'error', ({ entry, elapsed }) => ({ STARTDT: day(entry + 40), AVAL: elapsed - 39 })],
    ['PARAM', 'warning', (own) => ({ ...inMonths(own), PARAM: 'Survival (months)' })],
  ])('without ADT, goes by %s', (column, level, keys) => {
    expect(check(transfer((own) => ({ ...keys(own), ADT: undefined }))).told).toMatchObject([finding(level, column)]);
  });

  test('makes no error of dates that the plan does not name, or that are not those of its time', () => {
    expect(check(transfer(({ i }) => ({ STARTDT: 'soon', ...(i < 3 && { ADT: '2020-13' }) }))).told).toEqual([]);
    expect(
      check(
        transfer(({ i }) => ({ OTHER: 3 + i })),
        { time: 'OTHER' },
      ).told,
    ).toEqual([]);
  });

  test('compares recurrent events too', () => {
    const files = [adsl(() => ({ DAYS: 900 })), csv('adtte', times(inMonths))];
    const endpoint = { kind: 'recurrent', table: 'adtte', time: 'AVAL', followUp: 'DAYS', better: 'lower' };
    expect(check(files, endpoint).told).toMatchObject([finding('error', /unit to "months"/)]);
  });

  test('compares visits with their dates', () => {
    const visits = (shift) => [
      adsl(),
      csv(
        'adlb',
        SUBJECTS.map(({ i, id, entry }) => ({ USUBJID: id, AVISITN: 8, AVAL: i, ADT: day(entry + 50 + i + shift(i)) })),
      ),
    ];
    const endpoint = propose(visits(() => 0)).endpoints.adlb;
    expect([
      endpoint.unit,
      check(
        visits(() => 0),
        endpoint,
      ).told,
    ]).toEqual(['weeks', []]);
    expect(
      check(
        visits(() => 0),
        { ...endpoint, unit: 'months' },
      ).told,
    ).toMatchObject([finding('warning', /unit "weeks"/)]);
    expect(
      check(
        visits((i) => (i === 4 ? 365 : 0)),
        endpoint,
      ).told,
    ).toMatchObject([finding('warning', /"S4"/)]);
  });

  test.skipIf(!hasPilot)("has no quarrel with CDISC's pilot study", () => {
    const plan = parsed(pilotJson('plan.json'));
    const { tables } = readTables(plan, pilotFiles());
    for (const { cutoff } of pilotJson('expected.json').looks)
      expect(cutData(plan, tables, cutoff).findings.filter(({ level }) => level !== 'information')).toEqual([]);
  });
});

describe('a proposal', () => {
  // Simulated trials. R's survdiff, with follow-up cut at 2023-03-01.
  test.each([
    ['months-as-days', 'os', 50, 1.166721],
    ['startdt', 'dor', 38, 0.47769],
  ])('of %s gives the right look', async (folder, endpoint, events, z) => {
    const files = ['adsl.xpt', 'adtte.xpt'].map((file) => ({
      file,
      bytes: readFileSync(new URL(`times/${folder}/${file}`, import.meta.url)),
    }));
    const { subjects, arms, endpoints } = propose(files);
    const boundary = {
      alpha: 0.05,
      sides: 2,
      rule: { family: 'pocock' },
      spendingTime: { scale: 'events', planned: 100 },
    };
    const plan = smallPlan({
      subjects,
      arms,
      endpoints,
      tests: [{ id: 'lr', endpoint, statistic: { kind: 'rank' }, boundary }],
    });
    const [{ tests }] = await runLooks(plan, readTables(parsed(plan), files).tables, ['2023-03-01']);
    expect(tests[0].events).toBe(events);
    expectNear([tests[0].z], [z], 1e-6);
  });

  test('counts just the events dated by the cut-off, whatever the unit, first day, origin and rounding', () => {
    const scales = fc.record({
      unit: fc.constantFrom(...Object.keys(LENGTH)),
      entryDay: fc.constantFrom(0, 1),
      delay: fc.constantFrom(0, 1, 2, 40),
      decimals: fc.constantFrom(1, 2, 4, 14),
      cutoff: fc.oneof(fc.integer({ min: 110, max: 450 }), fc.constantFrom(249, 250, 279, 280)),
    });
    fc.assert(
      fc.property(scales, ({ unit, entryDay, delay, decimals, cutoff }) => {
        const files = transfer(({ entry, elapsed }) => ({
          STARTDT: day(entry + delay),
          AVAL: Number(((elapsed - delay + entryDay) / LENGTH[unit]).toFixed(decimals)),
        }));
        const { os } = propose(files).endpoints;
        expect(os.unit).toBe(unit);
        expect(check(files, os, cutoff).snapshot.endpoints.os.event.filter(Boolean)).toHaveLength(
          SUBJECTS.filter(({ entry, elapsed }) => entry + elapsed <= cutoff).length,
        );
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test('takes each parameter by itself', () => {
    const weeks = times(({ elapsed }) => ({ PARAMCD: 'PFS', AVAL: elapsed / 7 }));
    expect(propose([adsl(), csv('adtte', [...times(() => ({})), ...weeks])]).endpoints).toMatchObject({
      os: { time: 'AVAL', unit: 'days', entryDay: 1 },
      pfs: { time: 'AVAL', unit: 'weeks', entryDay: 0 },
    });
  });

  test('measures from a STARTDT that is not entry', () => {
    const files = transfer(({ i, entry, elapsed }) => ({ STARTDT: day(entry + 40 + i), AVAL: elapsed - 39 - i }));
    const { os } = propose(files).endpoints;
    expect(os).toMatchObject({ time: 'AVAL', origin: 'STARTDT', unit: 'days', entryDay: 1 });
    const { snapshot, told } = check(files, os);
    // S0 starts on day 40 and has the event on day 100.
    expect([snapshot.endpoints.os.time[0], told]).toEqual([61, []]);
    expect(MAPPING.endpoints.os).not.toHaveProperty('origin');
  });

  test('says when nothing tells the unit', () => {
    expect(propose(transfer(() => ({ ADT: undefined }))).notes.join()).toContain('os: nothing tells the unit');
  });

  test.each([
    ['Overall Survival (Months)', 'months'],
    ['Time in days to relapse', 'days'],
    ['Survival, years', 'years'],
    ['Progression confirmed at 6 months', undefined],
    ['Overall survival (OS)', undefined],
  ])('reads the unit in "%s"', (wording, unit) => expect(unitInWording(wording)).toBe(unit));

  test('is the same whoever has which arm', () => {
    const swapped = adsl(({ i }) => ({ ARM: i < 3 ? 'Drug' : 'Placebo' }));
    expect(readSamples([swapped, transfer()[1]])).toEqual(readSamples(transfer()));
  });

  const withEvents = (...records) =>
    propose([
      adsl(),
      csv(
        'adae',
        records.map((record) => ({ USUBJID: 'S0', AEDECOD: 'Rash', ...record })),
      ),
    ]);

  test.each([
    ['Y', 'N', 'Y'],
    ['Yes', 'No', 'Yes'],
    ['1', '0', 1],
    ['TRUE', 'FALSE', 'TRUE'],
  ])('reads flags written %s and %s', (yes, no, code) => {
    const flags = (cell) => ({ AESER: cell, AESDTH: no, TRTEMFL: cell });
    const { safety, notes } = withEvents(flags(yes), flags(no));
    expect(safety).toMatchObject({
      where: { TRTEMFL: [code] },
      serious: { values: [code] },
      fatal: { values: [code] },
    });
    expect(notes).toEqual([expect.stringContaining('AESDTH shows no yes'), UNTOLD]);
    expect(propose([adsl(() => ({ ITTFL: yes }))]).subjects.where).toEqual({ ITTFL: [code] });
  });

  test('finds deaths in AEOUT, and leaves open a code that it cannot read', () => {
    const { safety, notes } = withEvents({ AESER: 'S', AEOUT: 'Fatal' }, { AESER: 'N', AEOUT: 'NOT RECOVERED' });
    expect(safety).toMatchObject({ serious: { values: [] }, fatal: { column: 'AEOUT', values: ['Fatal'] } });
    expect(notes).toEqual([expect.stringContaining('could not tell whether "S" in AESER'), UNTOLD]);
  });

  test('reads a CNSR in words', () => {
    const { os } = propose(transfer(({ i }) => ({ CNSR: i % 3 ? 'Y' : 'N' }))).endpoints;
    expect(os.event).toEqual({ column: 'CNSR', values: ['N'], censored: ['Y'] });
  });
});

test.each([
  [
    'a two-digit year',
    (date) => ({
      ADT: `${date.slice(8)}${'JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC'.substr(3 * date.slice(5, 7) - 3, 3)}${date.slice(2, 4)}`,
    }),
  ],
  ['a date and time', (date) => ({ ADT: undefined, ADTM: `${date}T10:00` })],
])('months that the plan calls days are caught by %s', (_, dated) => {
  const files = transfer(({ entry, elapsed }) => ({
    AVAL: (elapsed + 1) / LENGTH.months,
    ...dated(day(entry + elapsed)),
  }));
  expect(JSON.stringify(check(files, {}))).toMatch(/AVAL is in months, not days. The cut-off would keep events/);
});

test('deaths are proposed from AEOUT where AESDTH was left empty', () => {
  const adae = csv('adae', [{ USUBJID: 'S0', ASTDT: day(1), AEDECOD: 'Sepsis', AESDTH: '', AEOUT: 'FATAL' }]);
  expect(propose([...transfer(), adae]).safety.fatal).toEqual({ column: 'AEOUT', values: ['FATAL'] });
});
