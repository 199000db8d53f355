// ANCOVA, MMRM and the marginal tests on 10,000 simulated subjects with six visits after baseline, beside R.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareArms } from '../../src/core/look/tests/compare.ts';
import { measuredTrial } from '../../test/support/measured.js';
import { seeded } from '../../test/support/random.js';
import { runR } from '../support/report.js';

const VISITS = [1, 2, 3, 4, 5, 6];
const ADJUSTED = { visit: 6, baselineVisit: 0, covariates: ['age', 'site'] };
const STATISTICS = [
  ['ANCOVA', 'stats::lm', { kind: 'ancova', ...ADJUSTED }],
  ['MMRM, six visits', 'nlme::gls', { kind: 'mmrm', visits: VISITS, ...ADJUSTED }],
  ['Marginal means, six visits', 'stats::lm with a sandwich variance', { kind: 'marginal-means', visits: VISITS }],
  ['Marginal ranks, six visits', 'stats::wilcox.test', { kind: 'marginal-ranks', visits: VISITS }],
];

/** A fifth drop out, and one visit in ten is missed. */
function draw(random) {
  const [treated, age, level] = [Number(random.uniform() < 0.5), 60 + 10 * random.normal(), random.normal()];
  const last = random.uniform() < 0.2 ? Math.floor(6 * random.uniform()) : 6;
  const values = [0, ...VISITS].map((visit) =>
    visit > last || (visit > 0 && random.uniform() < 0.1)
      ? null
      : age / 20 + level + (1 + visit / 10) * random.normal() - 0.02 * visit * treated,
  );
  return { arm: 'CT'[treated], age, site: 'abcd'[Math.floor(4 * random.uniform())], values };
}

function inR(subjects) {
  const folder = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
  try {
    const lines = subjects.flatMap(({ arm, age, site, values }, id) =>
      VISITS.filter((visit) => values[visit] !== null).map((visit) =>
        [id, Number(arm === 'T'), age, site, values[0], visit, values[visit]].join(),
      ),
    );
    writeFileSync(join(folder, 'visits.csv'), ['id,treated,age,site,baseline,visit,value', ...lines, ''].join('\n'));
    return runR('longitudinal.R', join(folder, 'visits.csv'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default async function rows() {
  const random = seeded(17);
  const subjects = Array.from({ length: 10_000 }, () => draw(random));
  const { plan, snapshot } = measuredTrial(subjects, ...STATISTICS.map(([, , statistic]) => statistic));
  const others = inR(subjects);
  return STATISTICS.map(([name, other, { kind }], index) => {
    // The median of enough runs that compiling, which takes the first few, is left out.
    const runs = Array.from({ length: 25 }, () => {
      const start = process.cpuUsage();
      const { estimate } = compareArms(plan, plan.tests[index], snapshot);
      const { user, system } = process.cpuUsage(start);
      return { estimate, seconds: (user + system) / 1e6 };
    });
    const { estimate, seconds } = runs.sort((a, b) => a.seconds - b.seconds)[12];
    return {
      name,
      seconds,
      other,
      otherSeconds: others[kind].seconds,
      gap: Math.abs(estimate - others[kind].estimate),
    };
  });
}
