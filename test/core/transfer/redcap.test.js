import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { proposeMapping } from '../../../src/core/transfer/propose/mapping.ts';
import { scheduleOf, timeInName } from '../../../src/core/transfer/propose/redcap/schedule.ts';
import { readSamples } from '../../../src/main/import/samples.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { resource } from '../../../src/main/resources.ts';
import { newTrial, passphrase } from '../../support/desk.js';
import { pdfText } from '../../support/pdf.js';
import { parsed, smallPlan } from '../../support/plans.js';
import { day } from '../../support/tables.js';

const propose = (...files) => proposeMapping(readSamples(files));
const told = ({ notes }) => notes.join('\n');
const mappingOf = (proposal) => Object.fromEntries(Object.entries(proposal).filter(([key]) => key !== 'notes'));

const COLUMNS = `record_id redcap_event_name redcap_repeat_instrument redcap_repeat_instance
  first_name contact_no dob remarks age sex meds___1 rand_date rand_group enrolment_complete
  sbp vitals_complete responded response_complete
  ae_term ae_pt ae_start_date ae_serious ae_fatal adverse_events_complete`.split(/\s+/);

/** A simulated export. Subject i enters on day 10i, and has a pressure of 120 + i + the week. */
function simulated({ groups = [1, 2, 1, 2], byEvents = false, without = [], stamp = '2020-06-01_0930' } = {}) {
  const records = groups.flatMap((group, i) => {
    const at = (event, cells) => ({
      record_id: i + 1,
      redcap_event_name: `${event}_arm_${byEvents ? group : 1}`,
      ...cells,
    });
    const person = { first_name: 'Zebedee', contact_no: 5550100123, dob: '1961-02-03', remarks: 'Lives by the mill' };
    const adverse = (instance, serious) =>
      at('enrolment', {
        redcap_repeat_instrument: 'adverse_events',
        redcap_repeat_instance: instance,
        ae_term: 'Fell by the mill',
        ae_pt: 'Fall',
        ae_start_date: day(10 * i + instance),
        ae_serious: serious,
        ae_fatal: 0,
      });
    return [
      at('screening', { sbp: 150 }),
      at('enrolment', {
        ...person,
        age: 50 + i,
        sex: i % 2,
        meds___1: 0,
        rand_date: day(10 * i),
        rand_group: group,
        sbp: 120 + i,
      }),
      at('week_4', { sbp: i === 1 ? 'UNK' : 124 + i }),
      at('week_12', { sbp: 132 + i, responded: i % 2 }),
      ...(i === 0 ? [adverse(1, 0), adverse(2, 1), at('unscheduled', { sbp: 180 })] : []),
    ];
  });
  const columns = COLUMNS.filter((name) => !without.includes(name));
  const lines = [columns, ...records.map((record) => columns.map((name) => record[name] ?? ''))];
  return { file: `Trial_DATA_${stamp}.csv`, bytes: Buffer.from(`\uFEFF${lines.join('\n')}`) };
}

function cut(proposal, arms, files, cutoff) {
  const mapping = mappingOf(proposal);
  const plan = parsed(smallPlan({ ...mapping, arms }));
  const { snapshot, findings } = cutData(plan, readTables(plan, files).tables, cutoff);
  expect(findings.filter(({ level }) => level === 'error')).toEqual([]);
  return snapshot;
}

describe('a simulated export', () => {
  test('needs only its control named, and the plan reads a later export', () => {
    const proposal = propose(simulated());
    expect(proposal.arms).toEqual({ control: '', treatments: ['1', '2'] });
    expect(proposal.safety).toMatchObject({
      term: 'ae_pt',
      serious: { column: 'ae_serious' },
      fatal: { column: 'ae_fatal' },
    });
    const later = [simulated({ stamp: '2020-09-01_1400' })];
    const snapshot = cut(proposal, { control: '1', treatments: ['2'] }, later, day(95));
    // Week 12 is day 84 + 10i, which is by day 95 for the first two subjects.
    expect(snapshot).toMatchObject({
      ids: ['1', '2', '3', '4'],
      arm: [0, 1, 0, 1],
      columns: { age: [50, 51, 52, 53] },
      endpoints: {
        sbp: { visit: [0, 0, 0, 0, 4, 4, 4, 12, 12], value: [120, 121, 122, 123, 124, 126, 127, 132, 133] },
        responded: { value: [0, 1], status: ['observed', 'observed', 'not due', 'not due'] },
      },
      safety: { events: [false, true].map((serious) => ({ term: 'Fall', serious, fatal: false })) },
    });
  });

  test("takes the arms from the events' names, and says so", () => {
    const file = simulated({ byEvents: true, without: ['rand_group'] });
    const proposal = propose(file);
    expect(told(proposal)).toContain('not cohorts or sites');
    expect(cut(proposal, { control: 'Arm 2', treatments: ['Arm 1'] }, [file], day(95)).arm).toEqual([1, 0, 1, 0]);
  });

  test('asks for a list where it has no arm, and joins one that is given', () => {
    const file = simulated({ without: ['rand_group'] });
    expect(told(propose(file))).toContain('needs a separate randomisation list');
    const list = { file: 'list.csv', bytes: Buffer.from('subject,arm\n1,Drug\n2,Drug\n3,Placebo\n4,Placebo') };
    const proposal = propose(file, list);
    expect(cut(proposal, proposal.arms, [file, list], day(95)).arm).toEqual([1, 1, 0, 0]);
  });

  test('gives away nothing of a person', () => {
    const samples = readSamples([simulated()]);
    expect(JSON.stringify(samples)).not.toMatch(/Zebedee|5550100123|1961|mill/);
    expect(JSON.stringify(proposeMapping(samples))).not.toMatch(/first_name|contact_no|dob|remarks|ae_term/);
  });

  test('leaves the term open where there is only typed text', () => {
    const proposal = propose(simulated({ without: ['ae_pt'] }));
    expect([proposal.safety.term, told(proposal)]).toEqual(['', expect.stringContaining('Say in safety.term')]);
  });

  test('is sampled the same whoever has which arm', () => {
    const sampled = (groups) => readSamples([simulated({ groups, byEvents: true })]);
    fc.assert(
      fc.property(fc.shuffledSubarray([1, 1, 2, 2], { minLength: 4 }), (groups) => {
        expect(sampled(groups)).toEqual(sampled([1, 2, 1, 2]));
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  test('gives the editor the columns of each proposed table', () => {
    const visits = readSamples([simulated()]).find(({ name }) => name === 'visits');
    expect(visits.columns[1].values).toEqual(expect.arrayContaining(['0', '4', '12']));
  });

  test('is known by its header alone', () => {
    const { subjects } = propose({ file: 'export.csv', bytes: Buffer.from('pid,rand_date,arm,entry_complete\n') });
    expect(subjects).toEqual({ table: 'subjects', id: 'pid', arm: 'arm', entry: 'rand_date' });
  });
});

describe('what an export does not settle', () => {
  const exported = (...lines) => ({ file: 'export.csv', bytes: Buffer.from(lines.join('\n')) });
  const ARMS = { control: '1', treatments: ['2'] };

  test('"Week -2" and "Week 2", which REDCap tells apart by a letter, stay two events', () => {
    const rowsOf = (id) => [
      `${id},week_2_arm_1,,,150`,
      `${id},baseline_arm_1,${day(0)},${id},140`,
      `${id},week_2_arm_1b,,,130`,
    ];
    const file = exported('record_id,redcap_event_name,rand_date,arm,sbp', ...[1, 2].flatMap(rowsOf));
    const proposal = propose(file);
    expect(proposal.tables.visits.recode.redcap_event_name).toEqual({
      week_2_arm_1: null,
      baseline_arm_1: 0,
      week_2_arm_1b: 2,
    });
    expect(cut(proposal, ARMS, [file], day(95)).endpoints.sbp.value).toEqual([140, 140, 130, 130]);
  });

  test('arms between which records move are not the randomised ones', () => {
    const proposal = propose(
      exported(
        'record_id,redcap_event_name,rand_date',
        ...[1, 2].flatMap((id) => [`${id},entry_arm_1,${day(0)}`, `${id},week_2_arm_${id + 1},`]),
      ),
    );
    expect([proposal.subjects.arm, told(proposal)]).toEqual(['', expect.stringContaining('in more than one')]);
  });

  const HEAD = 'record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,rand_date,entry_complete';
  const adverse = (fields, cells, instrument = 'adverse_events') =>
    propose(
      exported(
        `${HEAD},${fields},adverse_events_complete`,
        `1,entry_arm_1,,,${day(0)},2,${cells.replace(/[^,]/g, '')},`,
        `1,log_arm_1,${instrument},1,,,${cells},2`,
      ),
    );

  test('adverse events in a repeating event get no filter that would find none of them', () => {
    const proposal = adverse('ae_pt,ae_date', `Fall,${day(3)}`, '');
    expect([proposal.safety, told(proposal)]).toEqual([undefined, expect.stringContaining('not counted')]);
  });

  test.each(['ae_non_serious,ae_nonfatal', 'ae_not_serious,ae_no_death'])('%s are not flags of yes', (fields) => {
    expect(Object.keys(adverse(fields, '1,1').safety)).toEqual(['table', 'where', 'date', 'term']);
  });

  test('of two dates or two severities, neither is picked', () => {
    const proposal = adverse('ae_date,drug_start,baseline_grade,ae_grade', `${day(3)},${day(1)},1,3`);
    expect([proposal.safety.date, proposal.safety.severity]).toEqual(['', undefined]);
    expect(told(proposal)).toMatch(/may be ae_date, drug_start[^]*may be baseline_grade, ae_grade/);
  });

  test('outcomes of birth and counts of cells identify nobody', () => {
    const { fields } = readSamples([
      exported(
        'record_id,birth_weight,stillbirth,cd4_cell_count,birth_year,birthdate,date_of_birth,cell,form_complete',
        '1,3200,0,450,1961,1961-02-03,1961-02-03,555123,2',
      ),
    ])[0].redcap;
    expect(fields.map(({ name }) => name)).toEqual(['birth_weight', 'stillbirth', 'cd4_cell_count']);
  });

  test('dates that Excel saved again are still dates', () => {
    expect(propose(exported('record_id,rand_date,form_complete', '1,4/22/2015,2')).subjects.entry).toBe('rand_date');
  });

  test('an export of labels is named', () => {
    expect(told(propose(exported('Record ID,Sex,Complete?', '1,Male,Complete')))).toContain('Export raw data');
  });
});

describe("an event's name", () => {
  test.each([
    ['week_12', 12, 'weeks'],
    ['wk2', 2, 'weeks'],
    ['day_28_post_random', 28, 'days'],
    ['6_month_follow_up', 6, 'months'],
    ['visit_2_day_14', 14, 'days'],
  ])('%s tells a time', (name, count, unit) => expect(timeInName(name)).toEqual({ count, unit }));

  test.each([
    'visit_1',
    'cycle_2_day_1',
    'week_4_6',
    'month_05',
    'day_minus_7',
    'followup_at_week_1',
    '2_weeks_post_op',
    'day_30_after_eot',
  ])('%s tells none', (name) => expect(timeInName(name)).toBeUndefined());

  test('is not believed against the order, and units are brought to the smallest', () => {
    const times = (...events) => Object.fromEntries(scheduleOf(events, ['entry'], () => undefined).times);
    expect(times('day_7', 'entry', 'month_1', 'month_15', 'month_3')).toEqual({ day_7: null, entry: 0, month_1: 1 });
    // 3 × 30.4375 / 7.
    expect(times('entry', 'week_2', 'month_3')).toEqual({ entry: 0, week_2: 2, month_3: 13.04 });
  });
});

// REDCapR's test exports are not shipped, so these run only where they lie beside the project.
const publicPath = (file) => resource('..', 'shared', 'public', 'redcapr', file);
const publicFile = (file) => ({ file, bytes: readFileSync(publicPath(file)) });

describe.skipIf(!existsSync(publicPath('longitudinal.csv')))("REDCapR's exports", () => {
  test.each([
    ['clinical-trial-1.csv', /Cornel|Dawnview|3364812635|1991-05-13|aol\.com/, 'needs a separate randomisation list'],
    ['vignette-repeating.csv', /mugshot|ppm/, 'an instance tells only their order: sbp, dbp.'],
    ['longitudinal.csv', /Zharko|555-1212|gmail|1983-09-23|earnest/, 'Only the order of these events is known'],
  ])('%s shows no person, and says what is open', (file, personal, open) => {
    const samples = readSamples([publicFile(file)]);
    expect(JSON.stringify(samples)).not.toMatch(personal);
    expect(told(proposeMapping(samples))).toContain(open);
  });

  /** `changes` are made to the proposal, after the decisions that it leaves open. */
  function longitudinalPlan(files, changes = () => ({})) {
    const mapping = mappingOf(propose(...files));
    // The decisions: the control, one endpoint, the times of its visits, and a test.
    Object.assign(mapping.tables.visits.recode.redcap_event_name, {
      visit_1_arm_1: 28,
      visit_2_arm_1: 56,
      first_visit_arm_2: 28,
      dose_1_arm_1: null,
      dose_2_arm_1: null,
      first_dose_arm_2: null,
    });
    const boundary = {
      alpha: 0.05,
      sides: 2,
      rule: { family: 'pocock' },
      spendingTime: { scale: 'subjects', planned: 10 },
    };
    return smallPlan({
      ...mapping,
      plannedLooks: 2,
      arms: { control: 'Arm 1', treatments: ['Arm 2'] },
      endpoints: { pmq3: mapping.endpoints.pmq3 },
      tests: [{ id: 'morale', endpoint: 'pmq3', statistic: { kind: 'means', visit: 28 }, boundary }],
      ...changes(mapping),
    });
  }

  test('longitudinal.csv passes the check unedited', async () => {
    const files = [publicFile('longitudinal.csv')];
    const { call } = await newTrial({ plan: longitudinalPlan(files), locked: false });
    const { check } = await call('check', { cutoff: '2016-01-01', files });
    expect(check.findings.filter(({ level }) => level === 'error')).toEqual([]);
    expect(check).toMatchObject({ subjects: 3, endpoints: [{ id: 'pmq3', measurements: 5 }] });
  });

  const fromList = ({ subjects, tables }) => ({
    subjects: {
      ...subjects,
      arm: 'group',
      join: ['list'],
      where: { redcap_event_name: ['enrollment_arm_1', 'enrollment_arm_2'] },
    },
    tables: { ...tables, subjects: { file: tables.subjects.file } },
  });

  test.each([
    ['a list that is not given', fromList],
    ["the events' names", undefined],
  ])('longitudinal.csv reaches a rehearsal unedited, with arms from %s', async (_, changes) => {
    const files = [publicFile('longitudinal.csv')];
    const { call } = await newTrial({ plan: longitudinalPlan(files, changes), locked: false });
    expect(await call('rehearse', { cutoff: '2016-01-01', files })).toMatchObject({ rehearsal: true });
    const { file } = await call('rehearsalReport', { passphrase });
    expect(pdfText(file)).toMatch(/REHEARSAL.*pmq3/);
    expect(pdfText(file)).not.toMatch(/Zharko|555-1212|gmail/);
  });
});
