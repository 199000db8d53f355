// The circuit against Hu and Lagakos's formulas, written out here subject by subject and time by time.
import fc from 'fast-check';
import { test } from 'vitest';
import { CircuitBuilder, coefficientsAt } from '../../../src/core/bands/circuit.ts';
import { contrastOf } from '../../../src/core/look/bands/prepare.ts';
import { pointsOn } from '../../../src/core/bands/domains.ts';
import { BATCH, Machine } from '../../../src/core/bands/kernel.ts';
import { buildProcess } from '../../../src/core/bands/process.ts';
import { kernel } from '../../support/compute.js';
import { expectNear } from '../../support/expect.js';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

const TIMES = [0, 1, 2, 3, 4, 5];
const total = (values) => values.reduce((a, b) => a + b, 0);
const atRisk = (arm, time) => arm.filter((subject) => subject.time >= time).length;

/** Each subject's influence term in one arm at time s. */
const TERMS = {
  // (2.11), times the Kaplan-Meier estimate (2.4).
  death(arm, s) {
    const hazard = (time) => arm.filter((subject) => subject.event && subject.time === time).length / atRisk(arm, time);
    const survival = TIMES.filter((time) => time <= s).reduce((product, time) => product * (1 - hazard(time)), 1);
    return arm.map(({ event, time }) => (event && time <= s ? -survival / atRisk(arm, time) : 0));
  },
  // (2.10).
  attacks(arm, s) {
    const jump = (subject, time) => subject.attacks.filter((own) => own === time).length;
    const meanJump = (time) => total(arm.map((subject) => jump(subject, time))) / atRisk(arm, time);
    const upTo = (subject) => TIMES.filter((time) => time <= Math.min(s, subject.time));
    return arm.map((subject) =>
      total(upTo(subject).map((time) => (jump(subject, time) - meanJump(time)) / atRisk(arm, time))),
    );
  },
  // (2.9).
  marker(arm, s) {
    const seen = arm.filter(({ time }) => time >= s);
    const mean = total(seen.map(({ values }) => values[s])) / seen.length;
    return arm.map((subject) => (subject.time >= s ? (subject.values[s] - mean) / seen.length : 0));
  },
};

const subject = fc
  .record({
    time: fc.integer({ min: 0, max: 5 }),
    event: fc.boolean(),
    attacks: fc.array(fc.integer({ min: 0, max: 5 }), { maxLength: 4 }),
    values: fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 6, maxLength: 6 }),
  })
  .map((own) => ({ ...own, attacks: own.attacks.filter((time) => time <= own.time) }));
const lasting = (value) => ({ time: 5, event: false, attacks: [], values: TIMES.map(() => value) });
const arm = fc.array(subject, { minLength: 3, maxLength: 25 }).map((some) => [...some, lasting(0), lasting(1)]);

function contrastFor(endpoint, arms) {
  const all = arms
    .flatMap((own, index) => own.map((each) => ({ ...each, arm: 'TC'[index] })))
    .map((each, index) => ({ ...each, id: `S${100 + index}` }));
  const visits = all.flatMap(({ id, time, values }) =>
    TIMES.slice(0, time + 1).map((visit) => ({ id, visit, value: values[visit], date: day(visit) })),
  );
  const snapshot = snapshotOf(parsed(smallPlan({}, [endpoint])), [
    subjectsTable(all.map((each) => [each.arm, each.time, Number(each.event), { id: each.id }])),
    tableOf(
      'attacks',
      all.flatMap(({ id, attacks }) => attacks.map((time) => ({ id, time }))),
      ['id', 'time'],
    ),
    tableOf('markers', visits),
  ]);
  return contrastOf({ endpoint, arms: [1, 0], estimator: 'kaplan-meier', weight: [], minAtRisk: 2 }, snapshot);
}

const dot = (a, b) => total(Array.from(a, (value, index) => value * b[index]));

test.each(Object.keys(TERMS))("the process of %s has the covariance of the paper's terms", (endpoint) => {
  const property = fc.property(arm, arm, fc.nat(4), fc.integer({ min: 1, max: 5 }), (treated, control, s, gap) => {
    const times = [s, Math.min(5, s + gap)];
    const terms = times.map((time) => [
      ...TERMS[endpoint](treated, time),
      ...TERMS[endpoint](control, time).map((term) => -term),
    ]);
    fc.pre(terms.every((own) => dot(own, own) > 1e-9));
    const contrast = contrastFor(endpoint, [treated, control]);
    const { circuit, current } = buildProcess(
      [],
      [],
      times.map((time) => ({ contrast, points: [contrast.at(time)] })),
    );
    const [first, second] = Array.from(current.peakSteps, (step) => coefficientsAt(circuit, step));
    const correlation = dot(...terms) / Math.sqrt(dot(terms[0], terms[0]) * dot(terms[1], terms[1]));
    // The circuit's coefficients are single precision.
    expectNear([dot(first, first), dot(second, second), dot(first, second)], [1, 1, correlation], 1e-5);
    if (endpoint === 'attacks') expectNear(contrast.at(s).standardError, Math.sqrt(dot(terms[0], terms[0])));
  });
  fc.assert(property);
});

test.each(Object.keys(TERMS))('the kernel gives the supremum of that process for %s', (endpoint) => {
  const property = fc.property(arm, arm, fc.nat(), (treated, control, seed) => {
    const contrast = contrastFor(endpoint, [treated, control]);
    const { circuit, current } = buildProcess([], [], [{ contrast, points: pointsOn(contrast, { from: 0, to: 5 }) }]);
    const machine = new Machine(kernel, circuit);
    machine.draw(seed, 0, 0);
    machine.run();
    for (const replicate of [0, 13, BATCH - 1]) {
      const multipliers = Array.from({ length: circuit.multipliers }, (_, index) =>
        machine.read(index - circuit.multipliers, replicate),
      );
      const sizes = Array.from(current.peakSteps, (step) => Math.abs(dot(coefficientsAt(circuit, step), multipliers)));
      expectNear(machine.read(current.cell, replicate), Math.max(0, ...sizes), 1e-4);
    }
  });
  fc.assert(property);
});

test('multipliers are standard normal, out into the tails, and uncorrelated', () => {
  const builder = new CircuitBuilder();
  const ids = Array.from({ length: 500 }, (_, index) => `S${index}`);
  const [cell, multiplier] = [builder.newCell(), builder.multipliersFor(ids)];
  ids.forEach((_, index) => builder.add(cell, multiplier(index), 1));
  const machine = new Machine(kernel, builder.finish());
  const draws = new Float32Array(250 * ids.length * BATCH);
  for (let batch = 0, at = 0; batch < 250; batch++) {
    machine.draw(1, 0, batch);
    for (let own = -ids.length; own < 0; own++)
      for (let replicate = 0; replicate < BATCH; replicate++) draws[at++] = machine.read(own, replicate);
  }
  // Φ from Abramowitz and Stegun, table 26.1; each bound is four standard errors.
  for (const [x, below] of [
    [-4, 3.16712e-5],
    [-3, 0.0013499],
    [-1, 0.1586553],
    [0, 0.5],
    [0.5, 0.6914625],
    [2, 0.9772499],
    [4, 0.9999683],
  ]) {
    const share = draws.reduce((count, draw) => count + (draw < x), 0) / draws.length;
    expectNear(share, below, 4 * Math.sqrt((below * (1 - below)) / draws.length));
  }
  for (const lag of [1, 4, 8, BATCH, BATCH * ids.length]) {
    const mean = (f) =>
      draws.reduce((sum, draw, at) => sum + f(draw) * f(draws[(at + lag) % draws.length]), 0) / draws.length;
    expectNear([mean((x) => x), mean((x) => x * x - 1) / 2], [0, 0], 4 / Math.sqrt(draws.length));
  }
});
