// Independent increments: recursive integration on the score scale, S = Z√I (Armitage, McPherson and Rowe, 1969).
import { countBelow } from '../numerics/arrays.ts';
import { normalTail } from '../numerics/distributions.ts';
import { quadrature } from '../numerics/quadrature.ts';
import { quickTail } from '../numerics/quick-normal.ts';
import { type Law, REACH, type Stage, withTies } from './law.ts';

/** The paths that have crossed nothing up to `information`, as masses at ascending scores. */
interface Paths {
  information: number;
  scores: Float64Array;
  masses: Float64Array;
}

interface Grid {
  /** Panel width, in standard deviations of the smaller increment beside a look. */
  panel: number;
  /** Standard deviations beyond which a normal law is left out. */
  reach: number;
  tail: (z: number) => number;
}

const START: Paths = { information: 0, scores: Float64Array.of(0), masses: Float64Array.of(1) };
/** Beyond this, a normal density is zero in double precision. */
const FURTHEST = 39;

function densityAt(
  score: number,
  information: number,
  { scores, masses, information: before }: Paths,
  drift: number,
  grid: Grid,
): number {
  const variance = information - before;
  // Given this score, the earlier one is normal about its share of it, whatever the drift and however far out.
  const [centre, reach] = [(score * before) / information, grid.reach * Math.sqrt((variance * before) / information)];
  const from = score - drift * variance;
  let density = 0;
  for (let i = countBelow(scores, centre - reach); i < scores.length && scores[i] <= centre + reach; i++) {
    density += masses[i] * Math.exp(-((from - scores[i]) ** 2) / (2 * variance));
  }
  return density / Math.sqrt(2 * Math.PI * variance);
}

function pass(
  paths: Paths,
  { information, lower, upper }: Stage,
  nextInformation: number,
  drift: number,
  grid: Grid,
): Paths {
  const root = Math.sqrt(information);
  const mean = drift * root;
  const from = Number.isFinite(lower) ? Math.max(lower, mean - FURTHEST) : Math.min(mean, upper) - grid.reach;
  const to = Number.isFinite(upper) ? Math.min(upper, mean + FURTHEST) : Math.max(mean, lower) + grid.reach;
  const increment = Math.min(information - paths.information, nextInformation - information);
  const { nodes, weights } = quadrature(from * root, to * root, grid.panel * Math.sqrt(increment));
  for (let i = 0; i < nodes.length; i++) weights[i] *= densityAt(nodes[i], information, paths, drift, grid);
  return { information, scores: nodes, masses: weights };
}

function lawOn(grid: Grid): Law {
  /**
   * The passes last made. Each look asks for the previous look's and one more, so this saves all but one.
   * Efficacy and futility ask in turn, so the passes with a drift are kept apart.
   */
  const [level, drifting]: { inputs: number[]; paths: Paths }[][] = [[], []];

  function survivors(stages: Stage[], information: number, drift: number): Paths {
    const recent = drift === 0 ? level : drifting;
    return stages.reduce((before, stage, index) => {
      const next = stages.at(index + 1)?.information ?? information;
      const inputs = [stage.information, stage.lower, stage.upper, next, drift];
      if (!recent.at(index)?.inputs.every((value, place) => value === inputs[place])) {
        recent.splice(index, Infinity, { inputs, paths: pass(before, stage, next, drift, grid) });
      }
      return recent[index].paths;
    }, START);
  }

  return (earlier, { information }, drift) => {
    const stages = earlier.filter(({ lower, upper }) => lower > -Infinity || upper < Infinity);
    const paths = survivors(stages, information, drift);
    const increment = information - paths.information;
    return {
      chance(boundary) {
        const [needed, spread] = [boundary * Math.sqrt(information) - drift * increment, Math.sqrt(increment)];
        let chance = 0;
        for (let i = 0; i < paths.scores.length; i++)
          chance += paths.masses[i] * grid.tail((needed - paths.scores[i]) / spread);
        return chance;
      },
    };
  };
}

/** Integrates to about 1e-12. */
export const independentIncrements = withTies(lawOn({ panel: 2, reach: REACH, tail: normalTail }));

/** About a tenth of the work, for a first answer in simulations. Information must grow. No figure that is shown comes from it. */
export const roughIncrements = lawOn({ panel: 6, reach: 5, tail: quickTail });

/** For a second answer, at about a third of the work. */
export const closeIncrements = lawOn({ panel: 4, reach: 6, tail: quickTail });
