// Independent increments: recursive integration on the score scale, S = Z√I (Armitage, McPherson and Rowe, 1969).
import { countBelow } from '../numerics/arrays.ts';
import { normalTail } from '../numerics/distributions.ts';
import { quadrature } from '../numerics/quadrature.ts';
import { type Law, REACH, type Stage } from './law.ts';

/** The paths that have crossed nothing up to `information`, as masses at ascending scores. */
interface Paths {
  information: number;
  scores: Float64Array;
  masses: Float64Array;
}

const START: Paths = { information: 0, scores: Float64Array.of(0), masses: Float64Array.of(1) };
/** Panel width in standard deviations of the smaller increment beside a look; integrates to about 1e-12. */
const PANEL = 2;
/** Beyond this, a normal density is zero in double precision. */
const FURTHEST = 39;

function densityAt(
  score: number,
  information: number,
  { scores, masses, information: before }: Paths,
  drift: number,
): number {
  const variance = information - before;
  // Given this score, the earlier one is normal about its share of it, whatever the drift and however far out.
  const [centre, reach] = [(score * before) / information, REACH * Math.sqrt((variance * before) / information)];
  const from = score - drift * variance;
  let density = 0;
  for (let i = countBelow(scores, centre - reach); i < scores.length && scores[i] <= centre + reach; i++) {
    density += masses[i] * Math.exp(-((from - scores[i]) ** 2) / (2 * variance));
  }
  return density / Math.sqrt(2 * Math.PI * variance);
}

function pass(paths: Paths, { information, lower, upper }: Stage, nextInformation: number, drift: number): Paths {
  const root = Math.sqrt(information);
  const mean = drift * root;
  const from = Number.isFinite(lower) ? Math.max(lower, mean - FURTHEST) : Math.min(mean, upper) - REACH;
  const to = Number.isFinite(upper) ? Math.min(upper, mean + FURTHEST) : Math.max(mean, lower) + REACH;
  const increment = Math.min(information - paths.information, nextInformation - information);
  const { nodes, weights } = quadrature(from * root, to * root, PANEL * Math.sqrt(increment));
  for (let i = 0; i < nodes.length; i++) weights[i] *= densityAt(nodes[i], information, paths, drift);
  return { information, scores: nodes, masses: weights };
}

/** The passes last made. Each look asks for the previous look's and one more, so this saves all but one. */
const recent: { inputs: number[]; paths: Paths }[] = [];

function survivors(stages: Stage[], information: number, drift: number): Paths {
  return stages.reduce((before, stage, index) => {
    const next = stages.at(index + 1)?.information ?? information;
    const inputs = [stage.information, stage.lower, stage.upper, next, drift];
    if (!recent.at(index)?.inputs.every((value, place) => value === inputs[place])) {
      recent.splice(index, Infinity, { inputs, paths: pass(before, stage, next, drift) });
    }
    return recent[index].paths;
  }, START);
}

export const independentIncrements: Law = (earlier, { information }, drift) => {
  const stages = earlier.filter(({ lower, upper }) => lower > -Infinity || upper < Infinity);
  const paths = survivors(stages, information, drift);
  const increment = information - paths.information;
  return {
    chance(boundary) {
      const [needed, spread] = [boundary * Math.sqrt(information) - drift * increment, Math.sqrt(increment)];
      let chance = 0;
      for (let i = 0; i < paths.scores.length; i++)
        chance += paths.masses[i] * normalTail((needed - paths.scores[i]) / spread);
      return chance;
    },
  };
};
