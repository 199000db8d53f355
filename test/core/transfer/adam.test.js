import { expect, test } from 'vitest';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { proposeMapping } from '../../../src/core/transfer/propose/mapping.ts';
import { readSamples } from '../../../src/main/import/samples.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { expectNear } from '../../support/expect.js';
import { parsed, runLooks, smallPlan } from '../../support/plans.js';
import { hasPilot, pilotFiles, pilotJson } from '../../support/shared.js';

const FILES = Object.entries({
  'ADSL.csv': ['USUBJID,ARM,RANDDT', '01,Placebo,2020-01-01', '02,Drug,2020-01-01', '03,Screen Failure,'],
  'ADTTE.csv': ['USUBJID,PARAMCD,AVAL,CNSR', '01,OS,9,0', '02,OS,9,2', '01,PFS,4,0', '02,PFS,5,0'],
  'ADLB.csv': ['USUBJID,PARAMCD,AVISITN,ADT,AVAL,DTYPE', '01,ALT,4,2020-01-29,30,', '01,ALT,8,2020-01-29,30,LOCF'],
}).map(([file, lines]) => ({ file, bytes: Buffer.from(lines.join('\n')) }));

const { subjects, arms, endpoints } = proposeMapping(readSamples(FILES));
function cut(keys) {
  const plan = parsed(smallPlan({ subjects, arms, endpoints, ...keys }));
  return cutData(plan, readTables(plan, FILES).tables, '2021-01-01');
}

test('the proposed mapping reads CNSR, one PARAMCD, observed rows and randomised subjects', () => {
  const { snapshot } = cut();
  expect([snapshot.ids, arms]).toEqual([['01', '02'], { control: 'Placebo', treatments: ['Drug'] }]);
  expect(snapshot.endpoints).toMatchObject({
    os: { event: [true, false] },
    pfs: { time: [4, 5] },
    alt: { visit: [4] },
  });
});

test('a mapping that ignores those conventions is told so', () => {
  const messages = (keys) =>
    cut(keys)
      .findings.map(({ message }) => message)
      .join('\n');
  expect(messages({ subjects: { ...subjects, where: undefined } })).toContain(
    'never randomised are left out by subjects.where',
  );
  expect(messages({ endpoints: { os: { ...endpoints.os, where: undefined } } })).toContain(
    'several PARAMCDs (OS, PFS)',
  );
  expect(messages({ endpoints: { alt: { ...endpoints.alt, where: undefined } } })).toContain(
    'derived, with a DTYPE: 1 row',
  );
  expect(messages({ endpoints: { os: { ...endpoints.os, event: { column: 'CNSR', values: [1] } } } })).toContain(
    'CNSR of 0 is the event',
  );
});

test('column names alone are enough for a proposal', () => {
  const proposal = proposeMapping(
    readSamples(FILES.map(({ file, bytes }) => ({ file, bytes: bytes.subarray(0, bytes.indexOf('\n')) }))),
  );
  expect(proposal).toMatchObject({
    subjects: { id: 'USUBJID', entry: 'RANDDT' },
    endpoints: { adtte: { event: { column: 'CNSR', values: [0] } }, adlb: { visit: 'AVISITN' } },
  });
});

test.skipIf(!hasPilot)(
  "CDISC's pilot study gives its own mapping, and R's figures from its transport files",
  async () => {
    const plan = { ...pilotJson('plan.json'), bands: [] };
    const proposal = proposeMapping(readSamples(pilotFiles()));
    expect(proposal.subjects).toEqual(plan.subjects);
    expect(Object.values(proposal.endpoints)).toMatchObject([plan.endpoints.cibic, plan.endpoints['skin-event']]);
    const { looks } = pilotJson('expected.json');
    const results = await runLooks(
      plan,
      readTables(parsed(plan), pilotFiles()).tables,
      looks.map(({ cutoff }) => cutoff),
    );
    results.forEach(({ tests }, look) =>
      tests.forEach(({ id, z, boundary }) =>
        expectNear([z, boundary], [looks[look].tests[id].z, looks[look].tests[id].boundary], 1e-6),
      ),
    );
  },
);
