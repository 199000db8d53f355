import { normalDeviate } from './distributions.ts';

function primes(count: number): number[] {
  const found: number[] = [];
  for (let candidate = 2; found.length < count; candidate++)
    if (found.every((prime) => candidate % prime !== 0)) found.push(candidate);
  return found;
}

/**
 * Quasi-random standard normal vectors: Richtmyer's lattice, folded as in Genz and Bretz (2009, section 4.2).
 * The spread of estimates over shifts gives their error. The vector is reused, so read it before the next.
 */
export function* normalLattice(dimensions: number, points: number, shift: number): Generator<Float64Array> {
  const generators = primes(dimensions);
  const offsets = generators.map((prime) => ((shift + 1) ** 2 * Math.cbrt(prime) * 1e3) % 1);
  const vector = new Float64Array(dimensions);
  for (let point = 1; point <= points; point++) {
    for (let i = 0; i < dimensions; i++) {
      const folded = Math.abs(2 * ((point * Math.sqrt(generators[i]) + offsets[i]) % 1) - 1);
      vector[i] = normalDeviate(Math.min(Math.max(folded, 1e-15), 1 - 1e-15));
    }
    yield vector;
  }
}
