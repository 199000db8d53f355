// Each case names its source; reference/figures.R makes those that come from R.
import { expect, test } from 'vitest';
import { checkCase } from '../../../src/core/service/reference.ts';
import { loadExample, referenceCases } from '../../../src/main/trial/reports/validation.ts';
import { inline } from '../../support/compute.js';

test.each(referenceCases())('$name agrees with $source', async (reference) => {
  const figures = await checkCase(reference, loadExample, inline);
  expect(figures.length).toBeGreaterThan(0);
  expect(figures.filter(({ agrees }) => !agrees)).toEqual([]);
});
