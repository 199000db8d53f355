import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CONDUCT_CUTOFF, conductTrial, filesOf } from '../../support/conduct.js';
import { newTrial, passphrase } from '../../support/desk.js';
import { pdfText } from '../../support/pdf.js';

test("a safety review's reports have the flow, sites and deviations, and it recomputes", async () => {
  const { plan, tables } = conductTrial({ arms: ['Placebo', 'Examplinib'] });
  const { call, folder } = await newTrial({ plan });
  await call('review', { cutoff: CONDUCT_CUTOFF, files: filesOf(tables), passphrase });
  async function textOf(name, options) {
    const out = join(folder, `${name}.pdf`);
    await call('report', { meeting: { kind: 'review', number: 1 }, passphrase, out, ...options });
    return pdfText(out);
  }
  const texts = [await textOf('closed', { coded: true }), await textOf('open', { open: true })];
  for (const text of texts) {
    expect(text).toMatch(/Screened.*Still followed.*Sites.* 001 .*Any important deviation/);
    expect(text).not.toMatch(/Analysed|Up to date|Placebo|Examplinib/);
  }
  expect(texts.map((text) => text.includes('Given another treatment'))).toEqual([true, false]);
  expect((await call('verify', { recompute: true })).checks.at(-1)).toMatch(/Safety review 1 recomputes/);
});
