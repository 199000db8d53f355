// Recursive integration on the score scale, S = Z√I, under the null (Armitage, McPherson and Rowe, 1969).
import { countBelow } from '../numerics/arrays.ts';
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { quadrature } from '../numerics/quadrature.ts';
import { findRoot } from '../numerics/roots.ts';

/** A look that had a boundary, on the z scale. */
export interface Stage {
  information: number;
  boundary: number;
}

/** The paths that have crossed nothing up to `information`, as masses at ascending scores. */
interface Paths {
  information: number;
  scores: Float64Array;
  masses: Float64Array;
}

/** Standard deviations beyond which a normal law holds under 1e-18. */
const REACH = 9;
/** Panel width in standard deviations of the smaller increment beside a look; integrates to about 1e-12. */
const PANEL = 2;

function densityAt(score: number, information: number, paths: Paths): number {
  const variance = information - paths.information;
  // Given this score, the earlier one is normal about its share of it, however far out in the tail.
  const share = paths.information / information;
  const reach = REACH * Math.sqrt(variance * share);
  let density = 0;
  for (let i = countBelow(paths.scores, score * share - reach); paths.scores[i] <= score * share + reach; i++) {
    density += paths.masses[i] * Math.exp(-((score - paths.scores[i]) ** 2) / (2 * variance));
  }
  return density / Math.sqrt(2 * Math.PI * variance);
}

function survivors(stages: Stage[], sides: number, nextInformation: number): Paths {
  let paths: Paths = { information: 0, scores: Float64Array.of(0), masses: Float64Array.of(1) };
  for (const [index, { information, boundary }] of stages.entries()) {
    const next = stages.at(index + 1)?.information ?? nextInformation;
    const increment = Math.min(information - paths.information, next - information);
    const root = Math.sqrt(information);
    const { nodes, weights } = quadrature(
      (sides === 2 ? -boundary : -REACH) * root,
      boundary * root,
      PANEL * Math.sqrt(increment),
    );
    const before = paths;
    paths = {
      information,
      scores: nodes,
      masses: weights.map((weight, i) => weight * densityAt(nodes[i], information, before)),
    };
  }
  return paths;
}

/** The boundary at which the null chance of crossing first at this look is `share`: DeMets and Lan (1). */
export function solveBoundary(earlier: Stage[], sides: number, information: number, share: number): number {
  const ifFirst = normalDeviate(share / sides);
  if (earlier.length === 0) return ifFirst;
  const paths = survivors(earlier, sides, information);
  const spread = Math.sqrt(information - paths.information);
  const excess = (boundary: number) => {
    const limit = boundary * Math.sqrt(information);
    let upward = 0;
    for (let i = 0; i < paths.scores.length; i++)
      upward += paths.masses[i] * normalTail((limit - paths.scores[i]) / spread);
    return Math.log(Math.max(sides * upward, Number.MIN_VALUE) / share);
  };
  return findRoot(excess, sides === 2 ? 0 : -REACH, ifFirst + 0.01);
}
