// The tables are invented, under the names of CDISC's ADaM and SDTM and its pilot study. What is expected is read off them.
import { expect, test } from 'vitest';
import { rehearsalData } from '../../../src/core/look/check/without-arms.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { proposeMapping } from '../../../src/core/transfer/propose/mapping.ts';
import { readSamples } from '../../../src/main/import/samples.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { parsed, smallPlan } from '../../support/plans.js';

const transferOf = (one, two) => ({
  addv: [
    'USUBJID,TRT01P,ASTDT,DVTERM,DVDECOD,DVCAT',
    `01,${one},2020-01-09,Given the wrong kit,DOSING,MAJOR`,
    `02,${two},2020-01-10,Came late,VISIT,MINOR`,
  ],
  adsl: [
    'USUBJID,SITEID,TRT01P,TRT01A,RANDDT,TRTSDT,TRTEDT,DTHDT,DTHCAUS,RFICDT,ARMNRS',
    `01,7,${one},${one},2020-01-01,2020-01-02,2020-03-01,2020-03-04,Stroke,2019-12-01,`,
    `02,8,${two},${two},2020-01-01,2020-01-02,,,,2019-12-02,`,
    '03,8,Screen Failure,,,,,,,2019-12-03,Too young',
  ],
  adae: [
    'USUBJID,TRTA,ASTDT,AEDECOD,AEREL,AEACN,CQ01NAM,SMQ01NAM',
    `01,${one},2020-01-05,RASH,POSSIBLY RELATED,DRUG WITHDRAWN,Skin,Allergy`,
    `02,${two},2020-01-06,ITCH,UNLIKELY RELATED,DOSE NOT CHANGED,Skin,`,
    `02,${two},2020-01-07,COUGH,NOT RELATED,DRUG INTERRUPTED,,`,
  ],
  adlbh: ['USUBJID,PARAMCD,ADT,AVAL', '01,HGB,2020-01-01,9'],
  adlbc: [
    'USUBJID,TRTP,PARAMCD,PARAM,AVISIT,ADT,AVAL,ANRHI,A1LO,A1HI',
    `01,${one},ALT,Alanine Aminotransferase (U/L),Baseline,2020-01-01,20,,6,34`,
    `01,${one},ALT,Alanine Aminotransferase (U/L),Week 2,2020-01-15,120,,6,34`,
    `01,${one},ALT,Alanine Aminotransferase (U/L),End of Treatment,2020-01-15,120,,6,34`,
    `01,${one},_ALT,Change in ALT,Week 2,2020-01-15,3.5,,,`,
    `02,${two},L7,Bilirubin (direct),Week 2,2020-01-15,2,,0,5`,
    `02,${two},L8,Bilirubin (umol/L),Week 2,2020-01-15,9,,3,21`,
  ],
  advs: [
    'USUBJID,PARAMCD,AVISIT,ADT,AVAL,AVALU,DTYPE',
    '01,PULSE,Week 2,2020-01-15,70,bpm,',
    '01,PULSE,End of Treatment,2020-03-01,72,bpm,',
    '01,PULSE,Last,2020-03-01,72,bpm,LOV',
  ],
});
const TRANSFER = transferOf('Placebo', 'Drug');

const filesOf = (tables) =>
  Object.entries(tables).map(([name, lines]) => ({ file: `${name}.csv`, bytes: Buffer.from(lines.join('\n')) }));
const propose = (tables) => proposeMapping(readSamples(filesOf(tables)));
const { notes, ...mapping } = propose(TRANSFER);
const plan = parsed(smallPlan(mapping));

test('proposes safety and conduct from ADaM, and the data pass the check', () => {
  expect(plan).toMatchObject({
    subjects: { table: 'adsl' },
    safety: {
      related: { column: 'AEREL', values: ['POSSIBLY RELATED'] },
      discontinued: { column: 'AEACN', values: ['DRUG WITHDRAWN'] },
      exposure: { start: 'TRTSDT', end: 'TRTEDT' },
      groups: { Allergy: ['RASH'], Skin: ['ITCH', 'RASH'] },
      deaths: { date: 'DTHDT', cause: 'DTHCAUS' },
    },
    laboratory: {
      table: 'adlbc',
      where: { PARAMCD: ['ALT', 'L7', 'L8'] },
      label: 'PARAM',
      low: 'A1LO',
      high: 'A1HI',
      liver: { alt: 'ALT', bilirubin: 'L8' },
    },
    vitals: { table: 'advs', where: { DTYPE: [''] }, unit: 'AVALU' },
    sites: 'SITEID',
    screening: { date: 'RFICDT', reason: 'ARMNRS' },
    deviations: {
      table: 'addv',
      date: 'ASTDT',
      category: 'DVDECOD',
      important: { column: 'DVCAT', values: ['MAJOR'] },
    },
  });
  // The last visit's rows are copies in one table, and measurements in the other.
  expect(plan.tables).toEqual({ adlbc: { recode: { AVISIT: { 'End of Treatment': null } } } });
  expect(notes.join('\n')).toMatch(/Add the rest of each query's terms[^]*adlbh will not be shown[^]*are kept/);
  const { findings } = cutData(plan, readTables(plan, filesOf(TRANSFER)).tables, '2021-01-01');
  expect(findings.filter(({ level }) => level === 'error')).toEqual([]);
});

test.each([
  ['AEREL', ['NONE', 'POSSIBLE', 'PROBABLE', 'REMOTE'], ['POSSIBLE', 'PROBABLE'], 'and not "NONE", "REMOTE"'],
  ['AREL', ['N', 'Y'], ['Y'], 'and not "N"'],
  ['AEREL', ['Probably not related', 'Related', 'Pending'], ['Related'], 'could not tell whether "Pending"'],
  ['AEREL', ['0', '1', '2'], undefined, 'Could not tell safety.related'],
  ['AEREL', ['', ''], undefined, 'Could not tell safety.related'],
])('relatedness from %s with %j', (column, cells, values, note) => {
  const adae = [`USUBJID,AEDECOD,${column}`, ...cells.map((cell) => `01,RASH,${cell}`)];
  const proposal = propose({ adsl: TRANSFER.adsl, adae });
  expect(proposal.safety.related).toEqual(values && { column, values });
  expect(proposal.notes.join('\n')).toContain(note);
});

test("reads SDTM's LB, and proposes no typed text as a deviation's category", () => {
  const proposal = propose({
    lb: ['USUBJID,LBTESTCD,LBTEST,LBSTRESN,LBSTRESU,LBSTNRLO,LBSTNRHI,LBDTC', '01,K,Potassium,4,mmol/L,3,5,2020-01-01'],
    dv: ['USUBJID,DVTERM,DVSTDTC', '01,Given placebo by mistake,2020-01-05'],
    adsl: TRANSFER.adsl,
  });
  expect(proposal.laboratory).toMatchObject({ test: 'LBTESTCD', unit: 'LBSTRESU', date: 'LBDTC', high: 'LBSTNRHI' });
  expect([proposal.laboratory.liver, proposal.deviations]).toEqual([undefined, undefined]);
  expect(proposal.notes.join('\n')).toMatch(/no liver plot[^]*coded category/);
});

test('neither the samples nor a rehearsal depend on who is in which arm', () => {
  const swapped = transferOf('Drug', 'Placebo');
  expect(readSamples(filesOf(swapped))).toEqual(readSamples(filesOf(TRANSFER)));
  const occasion = { plan, look: 1, cutoff: '2021-01-01', mustBeFinal: false, today: '2022-01-01' };
  const [one, other] = [TRANSFER, swapped].map((tables) =>
    rehearsalData(occasion, readTables(plan, filesOf(tables)), [], 1),
  );
  expect(one.snapshots).toHaveLength(1);
  expect(other).toEqual(one);
});

test('a copy of the arm cannot serve as the sites', () => {
  const own = parsed(smallPlan({ subjects: plan.subjects, arms: plan.arms, endpoints: {}, sites: 'TRT01A' }));
  const { snapshot, findings } = cutData(own, readTables(own, filesOf({ adsl: TRANSFER.adsl })).tables, '2021-01-01');
  expect(snapshot).toBeUndefined();
  expect(findings.map(({ message }) => message).join()).toContain('(plan key sites) holds the names of arms');
});

test("a filter of the new tables that would drop another spelling of yes is an error, and a test's near code is not", () => {
  const labs = ['USUBJID,TEST,OK,ADT,AVAL', '01,ALT,Y,2020-01-01,9', '01,ALP,Yes,2020-01-01,9'];
  const told = (where) => {
    const laboratory = { table: 'labs', test: 'TEST', value: 'AVAL', date: 'ADT', where };
    const own = parsed(smallPlan({ subjects: plan.subjects, arms: plan.arms, endpoints: {}, laboratory }));
    const { findings } = cutData(own, readTables(own, filesOf({ adsl: TRANSFER.adsl, labs })).tables, '2021-01-01');
    return findings.filter(({ level, message }) => level !== 'information' && message.includes('laboratory.where'));
  };
  expect(told({ OK: ['Y'] })).toMatchObject([{ level: 'error' }]);
  expect(told({ TEST: ['ALT'] })).toEqual([]);
});
