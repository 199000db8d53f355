// Seeded draws for simulated trials. A stream depends on its seed and number, never on the thread that runs it.
import { randomGamma, randomNormal } from 'd3-random';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** MurmurHash3's finaliser. The generator is linear, so neighbouring numbers must not give neighbouring states. */
function scrambled(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** The generator's four words at the start of a stream. */
export function streamStart(seed: number, stream: number): number[] {
  const key = scrambled(scrambled(seed) + Math.floor(seed / 2 ** 32));
  return [1, 2, 3, 4].map((place) =>
    scrambled(scrambled(key + Math.imul(place, 0x9e3779b9)) ^ scrambled(4 * stream + place)),
  );
}

export class Random {
  private readonly generator: { next(): number };
  readonly normal = randomNormal.source(() => this.uniform())();

  constructor(seed: number, stream: number) {
    this.generator = xoroshiro128plusFromState(streamStart(seed, stream));
  }

  /** Never 0 or 1. */
  uniform(): number {
    return (this.generator.next() + 2 ** 31 + 0.5) / 2 ** 32;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Of mean 1. */
  gamma(variance: number): number {
    return randomGamma.source(() => this.uniform())(1 / variance, variance)();
  }
}
