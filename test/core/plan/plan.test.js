import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DeskError } from '../../../src/core/base/errors.ts';
import { parsePlan } from '../../../src/core/plan/parse.ts';
import { planSections } from '../../../src/core/present/plan/plan.ts';
import { cgdPlan, parsed } from '../../support/plans.js';

test.each([
  ['a missing key', (plan) => delete plan.subjects.arm, 'subjects.arm: is required'],
  ['a misspelt key', (plan) => (plan.tests[0].boundary.alpah = 1), 'tests[0].boundary.alpah: is not a key'],
  [
    'alpha as a percentage',
    (plan) => (plan.tests[0].boundary.alpha = 5),
    'tests[0].boundary.alpha: must be less than 0.5',
  ],
  [
    'an unknown family',
    (plan) => (plan.tests[0].boundary.rule.family = 'obf'),
    'tests[0].boundary.rule.family: must be one of',
  ],
  [
    'no spending time',
    (plan) => delete plan.tests[0].boundary.spendingTime,
    'tests[0].boundary.spendingTime: is required',
  ],
  ['an unknown endpoint', (plan) => (plan.tests[0].endpoint = 'constructor'), 'tests[0].endpoint: must be one of'],
  [
    'a test on the wrong kind of endpoint',
    (plan) => (plan.tests[0].endpoint = 'infections'),
    'tests[0].statistic: needs a time-to-event',
  ],
  ['an unknown arm', (plan) => (plan.bands[1].arm = 'Sugar'), 'bands[1].arm: must be one of'],
  ['an arm named twice', (plan) => plan.arms.treatments.push('placebo'), 'arms: uses "placebo" twice'],
  [
    'an unnamed treatment among several',
    (plan) => plan.arms.treatments.push('Other'),
    'tests[0].treatment: must name the arm',
  ],
  ['too few domains', (plan) => plan.bands[0].domains.pop(), 'bands[0].domains: needs one entry for each of the 3'],
  [
    'a backward domain',
    (plan) => (plan.bands[0].domains[1] = { from: 9, to: 1 }),
    'bands[0].domains[1]: ends before it starts',
  ],
  [
    'an adaptive domain for one arm',
    (plan) => (plan.bands[1].domains[2] = { rule: 'largest-standardised', among: [1] }),
    'is for a difference',
  ],
  [
    'a weight that leaves a gap',
    (plan) => (plan.bands[0].weight = [{ from: 5, value: 1 }]),
    'bands[0].weight: must start from 0',
  ],
  // Hu and Lagakos's own example, section 5.
  ['shares beyond alpha', (plan) => (plan.bands[0].rule.values = [0.001, 0.016, 0.034]), 'add up to 0.051'],
  ['a newer format', (plan) => (plan.format = 2), 'format: must be 1'],
])('refuses %s, naming the key', (_, spoil, message) => {
  const plan = cgdPlan();
  spoil(plan);
  expect(() => parsed(plan)).toThrow(message);
});

test('names the line of a syntax error, and a key that is given twice', () => {
  expect(() => parsePlan('{\n"format": 1\n"trial": {}}', 'p.json')).toThrow(
    'p.json is not valid JSON: comma expected on line 3',
  );
  const twice = JSON.stringify(cgdPlan()).replace('"alpha":0.05', '"alpha":0.01,"alpha":0.05');
  expect(() => parsePlan(twice, 'p.json')).toThrow('tests[0].boundary.alpha: is given twice');
});

test('any JSON put anywhere gives a plan that can be read aloud, or a message', () => {
  const pathsIn = (value, path = []) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
      : [];
  const property = fc.property(fc.constantFrom(...pathsIn(cgdPlan())), fc.jsonValue({ maxDepth: 1 }), (path, value) => {
    const plan = cgdPlan();
    path.slice(0, -1).reduce((node, key) => node[key], plan)[path.at(-1)] = value;
    try {
      return planSections(parsed(plan)).length > 0;
    } catch (error) {
      return error instanceof DeskError && error.kind === 'input';
    }
  });
  fc.assert(property, { numRuns: 500 });
});
