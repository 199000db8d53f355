import { randomGamma, randomNormal } from 'd3-random';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

/** Seeded draws for simulated data. They share nothing with the product's own streams. */
export function seeded(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  const normal = randomNormal.source(uniform)();
  return {
    uniform,
    normal,
    exponential: () => -Math.log1p(-uniform()),
    gamma: (shape) => randomGamma.source(uniform)(shape, 1 / shape)(),
  };
}
