import { expect, test } from 'vitest';
import { judgeAll } from '../../../src/core/boundaries/monitor.ts';
import { computeBounds, parseDesign, rulesOfDesign } from '../../../src/core/plan/design-file.ts';

test('after a look at which it met the efficacy boundary, futility parts from it again', () => {
  const rule = { family: 'obrien-fleming' };
  const keys = {
    alpha: 0.025,
    sides: 1,
    rule,
    futility: { beta: 0.1, rule },
    information: [90, 180, 270],
    size: [1, 2, 3],
  };
  const design = parseDesign(JSON.stringify(keys), 'design');
  const { rules, steps } = rulesOfDesign(design);
  const [first, second] = judgeAll(rules, [], steps.with(0, { ...steps[0], information: 2400 }));
  expect(first.futilityBoundary).toBe(first.boundary);
  // By derivation: without the first look's bound the same share of beta is reached sooner, though not by much.
  const planned = computeBounds(design).futilityBoundaries[1];
  expect(second.futilityBoundary).toBeLessThan(planned);
  expect(second.futilityBoundary).toBeGreaterThan(planned - 0.1);
});
