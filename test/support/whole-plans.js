// Scenarios of several tests, for tests and benchmarks. All their data are simulated.
const OBRIEN_FLEMING = { family: 'obrien-fleming' };

export const byEvents = (planned, more) => ({
  sides: 1,
  rule: OBRIEN_FLEMING,
  spendingTime: { scale: 'events', planned },
  ...more,
});

export const ratio = (value) => [{ from: 0, value }];

/** Survival, progression at the first two looks, and relapse at all three on survival's clock. */
export const threeEndpoints = ([survival, progression, relapse], more) => ({
  subjects: 300,
  accrual: [{ duration: 18, weight: 1 }],
  hazard: [{ from: 0, rate: 0.04 }],
  hazardRatio: ratio(survival),
  endpoints: {
    progression: { kind: 'time-to-event', hazard: [{ from: 0, rate: 0.08 }], hazardRatio: ratio(progression) },
    relapse: { kind: 'time-to-event', hazard: [{ from: 0, rate: 0.05 }], hazardRatio: ratio(relapse) },
  },
  correlation: 0.5,
  looks: { events: [80, 130, 180] },
  id: 'os',
  statistic: { kind: 'rank' },
  boundary: byEvents(180),
  tests: [
    { id: 'pfs', endpoint: 'progression', statistic: { kind: 'rank' }, boundary: byEvents(200), looks: [1, 2] },
    {
      id: 'relapse',
      endpoint: 'relapse',
      statistic: { kind: 'rank' },
      boundary: { sides: 1, rule: { family: 'pocock' }, spendingTime: { scale: 'test', test: 'os' } },
    },
  ],
  graph: {
    alpha: 0.025,
    weights: { os: 0.6, pfs: 0.4, relapse: 0 },
    edges: [
      { from: 'os', to: 'pfs', weight: 0.5 },
      { from: 'os', to: 'relapse', weight: 0.5 },
      { from: 'pfs', to: 'os', weight: 0.5 },
      { from: 'pfs', to: 'relapse', weight: 0.5 },
      { from: 'relapse', to: 'os', weight: 1 },
    ],
  },
  trials: 1000,
  seed: 1,
  ...more,
});

export const RESIZE = { look: 1, zone: [0.36, 0.9], power: 0.9, atMost: 1.5 };

export const resizedEvents = (more) => ({
  subjects: 400,
  accrual: [{ duration: 18, weight: 1 }],
  hazard: [{ from: 0, rate: 0.05 }],
  looks: { events: [80, 160] },
  statistic: { kind: 'rank' },
  boundary: byEvents(160, { alpha: 0.025 }),
  resize: RESIZE,
  trials: 1000,
  seed: 1,
  ...more,
});

export const resizedSubjects = (difference, more) => ({
  subjects: 200,
  accrual: [{ duration: 20, weight: 1 }],
  better: 'higher',
  measurements: { visits: [1], deviation: 1, difference: ratio(difference) },
  looks: { times: [11, 21] },
  statistic: { kind: 'means', visit: 1 },
  boundary: { alpha: 0.025, sides: 1, rule: OBRIEN_FLEMING, spendingTime: { scale: 'subjects', planned: 200 } },
  resize: RESIZE,
  trials: 1000,
  seed: 1,
  ...more,
});
