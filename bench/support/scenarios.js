// Simulated trials with known curves. Times are whole days, so there are ties, as in real data.
import { day, tableOf } from '../../test/support/tables.js';

const ACCRUAL_DAYS = 540;
const MEAN_DAYS_TO_DROPOUT = 3000;
export const LAST_DAY = 900;
export const VISITS = [30, 90, 180, 270, 360, 450, 540];

/** A rate that is `early` until `change` and `late` after: its integral, and that integral's inverse. */
function twoRates(early, late, change = 180) {
  return {
    total: (time) => early * Math.min(time, change) + late * Math.max(0, time - change),
    timeOf: (total) => (total <= early * change ? total / early : change + (total - early * change) / late),
  };
}

/** With `every`, an event is found only at the next visit. */
function survival(rates, every = 1) {
  return {
    endpoint: {
      kind: 'time-to-event',
      table: 'subjects',
      time: 'time',
      event: { column: 'event', values: [1] },
      better: 'later',
    },
    truth: (arm, time) => Math.exp(-rates[arm].total(Math.floor(time / every) * every)),
    subject(arm, followUp, random) {
      const time = every * Math.ceil(rates[arm].timeOf(random.exponential()) / every);
      return { columns: { time: Math.min(time, followUp), event: Number(time <= followUp) }, rows: [] };
    },
  };
}

/** Each arm has a steady hazard of the event and one of a competing event. The truth is the cumulative incidence. */
function competing(hazards) {
  const { endpoint } = survival([]);
  return {
    endpoint: { ...endpoint, event: { ...endpoint.event, competing: [2] } },
    estimator: 'aalen-johansen',
    truth(arm, time) {
      const [own, other] = hazards[arm];
      return (own / (own + other)) * (1 - Math.exp(-(own + other) * time));
    },
    subject(arm, followUp, random) {
      const [own, other] = hazards[arm].map((hazard) => random.exponential() / hazard);
      const time = Math.ceil(Math.min(own, other));
      return {
        columns: { time: Math.min(time, followUp), event: time > followUp ? 0 : own < other ? 1 : 2 },
        rows: [],
      };
    },
  };
}

/** A Poisson process times a gamma frailty of this variance, which overdisperses the counts. */
function counts(rates, frailtyVariance = 1) {
  return {
    endpoint: { kind: 'recurrent', table: 'rows', time: 'time', followUp: 'followUp', better: 'lower' },
    rowColumns: ['id', 'time'],
    truth: (arm, time) => rates[arm].total(time),
    subject(arm, followUp, random) {
      const frailty = frailtyVariance > 0 ? random.gamma(1 / frailtyVariance) : 1;
      const rows = [];
      for (
        let total = random.exponential() / frailty;
        rates[arm].timeOf(total) <= followUp;
        total += random.exponential() / frailty
      ) {
        rows.push({ time: Math.ceil(rates[arm].timeOf(total)) });
      }
      return { columns: {}, rows };
    },
  };
}

/** Visits of one subject have correlation 0.5 on the latent normal scale. */
function markers({ transform, mean }, shift) {
  return {
    endpoint: { kind: 'repeated', table: 'rows', visit: 'visit', value: 'value', date: 'date', better: 'lower' },
    rowColumns: ['id', 'visit', 'value', 'date'],
    truth: (arm, visit) => mean(arm * shift(visit)),
    subject(arm, followUp, random, entry) {
      const own = random.normal();
      const rows = VISITS.filter((visit) => visit <= followUp).map((visit) => ({
        visit,
        date: day(entry + visit),
        value: transform((own + random.normal()) * Math.SQRT1_2 + arm * shift(visit)),
      }));
      return { columns: {}, rows };
    },
  };
}

const NORMAL = { transform: (x) => x, mean: (shift) => shift };
/** Log-normal with sigma 0.75, whose skewness is 3.3. */
const SKEWED = { transform: (x) => Math.exp(0.75 * x), mean: (shift) => Math.exp(0.75 * shift + 0.75 ** 2 / 2) };
const waning = (visit) => -0.6 * Math.exp(-visit / 270);
const HAZARD = 1 / 900;
const RATE = 1 / 365;
const steady = (rate) => twoRates(rate, rate);

const BALANCED = {
  'survival, no effect': { ...survival([steady(HAZARD), steady(HAZARD)]), noEffect: true },
  'survival, crossing hazards': survival([steady(HAZARD), twoRates(2 * HAZARD, 0.5 * HAZARD)]),
  'survival found at visits, no effect': { ...survival([steady(2 * HAZARD), steady(2 * HAZARD)], 90), noEffect: true },
  'incidence, no effect': { ...competing([0, 1].map(() => [HAZARD, HAZARD])), noEffect: true },
  'incidence, fewer events and more competing ones': competing([
    [HAZARD, 0.5 * HAZARD],
    [0.6 * HAZARD, 2 * HAZARD],
  ]),
  'Poisson counts, no effect': { ...counts([steady(RATE), steady(RATE)], 0), noEffect: true },
  'overdispersed counts, no effect': { ...counts([steady(RATE), steady(RATE)]), noEffect: true },
  'overdispersed counts, waning effect': counts([steady(RATE), twoRates(0.5 * RATE, RATE)]),
  'normal marker, no effect': { ...markers(NORMAL, () => 0), noEffect: true },
  'skewed marker, no effect': { ...markers(SKEWED, () => 0), noEffect: true },
  'skewed marker, waning effect': markers(SKEWED, waning),
};

/** With this many treated subjects for each control. */
const unequal = (name, ratio) => [
  `${name}, ${ratio}:1 allocation`,
  { ...BALANCED[name], allocation: [0, ...Array(ratio).fill(1)] },
];

export const SCENARIOS = {
  ...BALANCED,
  ...Object.fromEntries([
    unequal('survival, no effect', 2),
    unequal('incidence, no effect', 2),
    ...[
      'survival, no effect',
      'survival, crossing hazards',
      'overdispersed counts, no effect',
      'normal marker, no effect',
      'skewed marker, no effect',
    ].map((name) => unequal(name, 3)),
  ]),
};

export const ARMS = ['control', 'treatment', 'other'];

/** The tables of a whole trial, followed to its last day. */
export function simulateTables(scenario, perArm, random, arms = 2) {
  const [subjects, rows] = [[], []];
  const allocation = scenario.allocation ?? [0, 1, 2].slice(0, arms);
  for (let index = 0; index < allocation.length * perArm; index++) {
    const [id, arm, entry] = [
      `S${index}`,
      allocation[index % allocation.length],
      Math.floor(ACCRUAL_DAYS * random.uniform()),
    ];
    const followUp = Math.min(LAST_DAY - entry, Math.ceil(MEAN_DAYS_TO_DROPOUT * random.exponential()));
    const own = scenario.subject(Math.min(arm, 1), followUp, random, entry);
    subjects.push({ id, arm: ARMS[arm], entry: day(entry), followUp, ...own.columns });
    for (const row of own.rows) rows.push({ id, ...row });
  }
  return [tableOf('subjects', subjects), ...(scenario.rowColumns ? [tableOf('rows', rows, scenario.rowColumns)] : [])];
}

export const planFor = (scenario, plannedLooks, bands, arms = 2) => ({
  format: 1,
  trial: { id: 'SIMULATED', title: 'Simulated trial' },
  plannedLooks,
  subjects: { table: 'subjects', id: 'id', arm: 'arm', entry: 'entry' },
  arms: { control: ARMS[0], treatments: ARMS.slice(1, arms) },
  endpoints: { outcome: scenario.endpoint },
  bands,
});
