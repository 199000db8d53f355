// node scripts/simulate-example.js: writes the data of examples/simulated. No value comes from a person.
import { writeFileSync } from 'node:fs';
import { seeded } from '../test/support/random.js';
import { day } from '../test/support/tables.js';

const ARMS = ['Placebo', 'Low dose', 'High dose'];
const [SUBJECTS, FIRST_DAY, ACCRUAL_DAYS, LAST_DAY] = [540, 1096, 560, 2099];
const WEEKS = [0, 4, 12, 24, 36, 52];
/** System, term, events a year on placebo, the rate ratio at the high dose, and the share that are serious. */
const ADVERSE = [
  ['Gastrointestinal', 'Nausea', 0.12, 3, 0.01],
  ['Gastrointestinal', 'Diarrhoea', 0.1, 2, 0.03],
  ['Gastrointestinal', 'Abdominal pain', 0.07, 1.2, 0.03],
  ['Nervous system', 'Headache', 0.2, 1, 0],
  ['Nervous system', 'Dizziness', 0.08, 1.5, 0.02],
  ['Infections', 'Upper respiratory infection', 0.25, 0.9, 0.01],
  ['Infections', 'Pneumonia', 0.035, 0.7, 0.6],
  ['Skin', 'Rash', 0.04, 2.2, 0.02],
  ['Investigations', 'Raised liver enzymes', 0.015, 3, 0.2],
  ['Musculoskeletal', 'Back pain', 0.09, 1, 0],
  ['Cardiac', 'Myocardial infarction', 0.012, 1, 1],
];

const random = seeded(2023);
const pick = (values) => values[Math.floor(random.uniform() * values.length)];
const tables = { subjects: [], exacerbations: [], visits: [], steroids: [], adverse: [] };

function eventDays(ratePerYear, followUp) {
  const days = [];
  for (let time = 0; (time += (365 * random.exponential()) / ratePerYear) <= followUp;) days.push(Math.ceil(time));
  return days;
}

function addAdverseEvents(id, entry, dose, followUp, died) {
  const add = (time, system, term, serious, fatal) => {
    const severity = serious ? 'Severe' : pick(['Mild', 'Mild', 'Mild', 'Moderate', 'Moderate']);
    tables.adverse.push({
      id,
      onset: day(entry + time),
      system,
      term,
      severity,
      serious: serious ? 'Y' : 'N',
      fatal: fatal ? 'Y' : 'N',
    });
  };
  for (const [system, term, rate, ratio, serious] of ADVERSE) {
    for (const time of eventDays(rate * ratio ** dose, followUp))
      add(time, system, term, random.uniform() < serious, false);
  }
  if (died)
    add(
      followUp,
      ...pick([
        ['Cardiac', 'Myocardial infarction'],
        ['Infections', 'Pneumonia'],
      ]),
      true,
      true,
    );
}

function addVisits(id, entry, dose, followUp, severe) {
  const [level, slope] = [48 + 8 * severe + 9 * random.normal(), 0.02 - 0.075 * dose + 0.09 * random.normal()];
  let baseline;
  for (const week of WEEKS.filter((own) => 7 * own <= followUp && (own === 0 || random.uniform() > 0.04))) {
    const score = Math.round(level + slope * week - 1.5 * dose * (1 - Math.exp(-week / 6)) + 5 * random.normal());
    baseline ??= score;
    tables.visits.push({ id, week, date: day(entry + 7 * week), score, improved: Number(score <= baseline - 4) });
  }
}

for (let index = 0; index < SUBJECTS; index++) {
  const id = String(index + 1).padStart(4, '0');
  const arm = (index + Math.floor(index / 3)) % 3;
  const received = random.uniform() < 0.012 ? (arm + 1) % 3 : arm;
  const dose = [0, 0.6, 1][received];
  const entry = FIRST_DAY + Math.floor(ACCRUAL_DAYS * (index / SUBJECTS) ** 0.8);
  const [age, severe] = [Math.round(63 + 8 * random.normal()), Number(random.uniform() < 0.4)];
  const [leaves, dies] = [4500, 16_000].map((mean) => Math.ceil(mean * random.exponential()));
  const followUp = Math.min(LAST_DAY - entry, leaves, dies);
  const status =
    followUp === dies ? 'Died' : followUp === leaves ? pick(['Withdrew consent', 'Lost to follow-up']) : 'In follow-up';
  const steroidsFrom = Math.ceil(900 * random.exponential());
  const hazard = Math.exp(0.6 * severe + 0.025 * (age - 63) - 0.55 * dose) / 1250;
  const total = random.exponential() / hazard;
  const admitted = Math.ceil(total <= steroidsFrom ? total : steroidsFrom + (total - steroidsFrom) / 1.6);
  tables.subjects.push({
    id,
    arm: ARMS[arm],
    received: ARMS[received],
    randomised: day(entry),
    age,
    sex: pick(['Female', 'Male']),
    region: pick(['Europe', 'Americas', 'Asia']),
    disease: severe ? 'Severe' : 'Moderate',
    followup_days: followUp,
    admission_day: Math.min(admitted, followUp),
    admitted: Number(admitted <= followUp),
    status,
    left: status === 'In follow-up' ? '' : day(entry + followUp),
  });
  for (const time of eventDays(random.gamma(1.5) * Math.exp(0.4 * severe - 0.3 * dose), followUp))
    tables.exacerbations.push({ id, day: time });
  tables.steroids.push({ id, start: 0, stop: Math.min(steroidsFrom, followUp), steroids: 0 });
  if (steroidsFrom < followUp) tables.steroids.push({ id, start: steroidsFrom, stop: followUp, steroids: 1 });
  addVisits(id, entry, dose, followUp, severe);
  addAdverseEvents(id, entry, dose, followUp, status === 'Died');
}

// Safety and conduct follow from the trial above. Each has a stream of its own, so that a change to one alters no other.
const [dosing, assays, conduct] = [2024, 2025, 2026].map(seeded);
const among = (stream, values) => values[Math.floor(values.length * stream.uniform() ** 1.6)];
const dayNumber = (date) => (Date.parse(date) - Date.parse(day(0))) / 86_400_000;
Object.assign(tables, { laboratory: [], screening: [], deviations: [] });

function addTreatment(subject, events) {
  for (const event of events) {
    const isExpected = ADVERSE.find(([, term]) => term === event.term)[3] >= 2;
    const isRelated = dosing.uniform() < (isExpected ? 0.65 : 0.08);
    const stops = dosing.uniform() < { Mild: 0.02, Moderate: 0.15, Severe: 0.7 }[event.severity];
    const isOver = subject.last_dose !== '' && event.onset > subject.last_dose;
    event.related = isRelated && !isOver ? 'Y' : 'N';
    event.withdrawn = isRelated && stops && !isOver ? 'Y' : 'N';
    if (event.withdrawn === 'Y') subject.last_dose = event.onset;
  }
}

/** Test, unit, limits, the median, the spread of logarithms between and within subjects, the high dose's shift, decimals. */
const ASSAYS = [
  ['ALT', 'U/L', 7, 40, 21, 0.3, 0.2, 0.18, 0],
  ['Bilirubin', 'umol/L', 3, 21, 9, 0.3, 0.2, 0, 0],
  ['Potassium', 'mmol/L', 3.5, 5.1, 4.3, 0.05, 0.06, -0.04, 1],
];

/** An adverse event of the liver has a sample of its own, with a raised bilirubin if it is serious. */
function addLaboratory({ id, randomised, received, followup_days: followUp }, events) {
  const dose = [0, 0.6, 1][ARMS.indexOf(received)];
  const weeks = [0, 12, 24, 52].filter((week) => 7 * week <= followUp && (week === 0 || assays.uniform() > 0.05));
  for (const [test, unit, low, high, median, between, within, shift, decimals] of ASSAYS) {
    const add = (date, value) =>
      tables.laboratory.push({ id, date, test, value: value.toFixed(decimals), unit, low, high });
    const own = median * Math.exp(between * assays.normal());
    for (const week of weeks)
      add(day(dayNumber(randomised) + 7 * week), own * Math.exp(within * assays.normal() + (week && shift * dose)));
    for (const { onset, serious } of events.filter(({ term }) => term === 'Raised liver enzymes')) {
      const isSerious = serious === 'Y';
      if (test === 'ALT') add(onset, high * (isSerious ? 5 : 1.8) * Math.exp(0.5 * assays.exponential()));
      if (test === 'Bilirubin') add(onset, (isSerious ? 1.4 * high : own) * Math.exp(0.3 * assays.exponential()));
    }
  }
}

const FAILURES = ['Lung function too good', 'Declined', 'Recent exacerbation', 'Abnormal liver tests'];
/** With the share that are important. */
const DEVIATIONS = [
  ['Visit out of window', 0],
  ['Assessment missed', 0.1],
  ['Doses missed', 0.3],
  ['Prohibited medicine', 0.8],
];

function addConduct({ id, arm, received, randomised, followup_days: followUp }) {
  const entry = dayNumber(randomised);
  const screened = () => day(entry - 3 - Math.floor(18 * conduct.uniform()));
  tables.screening.push({ id, screened: screened(), reason: '' });
  if (conduct.uniform() < 0.3)
    tables.screening.push({ id: `F${id}`, screened: screened(), reason: among(conduct, FAILURES) });
  const add = (time, category, important) =>
    tables.deviations.push({ id, date: day(entry + time), category, important: important ? 'Y' : 'N' });
  if (received !== arm) add(0, 'Wrong kit dispensed', true);
  const next = () => Math.ceil(2500 * conduct.exponential());
  for (let time = next(); time <= followUp; time += next()) {
    const [category, share] = among(conduct, DEVIATIONS);
    add(time, category, conduct.uniform() < share);
  }
}

const eventsOf = Map.groupBy(
  tables.adverse.toSorted((a, b) => a.onset.localeCompare(b.onset)),
  ({ id }) => id,
);
for (const subject of tables.subjects) {
  const events = eventsOf.get(subject.id) ?? [];
  const death = events.find(({ fatal }) => fatal === 'Y');
  Object.assign(subject, {
    site: `${subject.region} ${among(conduct, [1, 2, 3, 4])}`,
    first_dose: subject.randomised,
    last_dose: subject.left,
    died: death?.onset ?? '',
    cause: death?.term ?? '',
  });
  addTreatment(subject, events);
  addLaboratory(subject, events);
  addConduct(subject);
}

for (const [name, rows] of Object.entries(tables)) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(',')}\n`);
  writeFileSync(new URL(`../examples/simulated/${name}.csv`, import.meta.url), lines.join(''));
}
