// Every multiplier process, whatever the endpoint, is written as a circuit: a list of steps over numbered cells.
// The first cells hold one multiplier a subject, in id order, shared by all looks; the rest start at zero.
//   add:   cell[target] += a × cell[first]
//   peak:  cell[target] = max(cell[target], |a × cell[first] + b × cell[second]|)
// Running sums keep a circuit's length to subjects + events. src/kernel runs it.

export const ADD = 0;
const PEAK = 1;
/** A step is six 32-bit words: kind, target, first, second as integers; a, b as floats. */
export const STEP_WORDS = 6;

export interface Circuit {
  /** Shared, so that threads need no copy. */
  steps: SharedArrayBuffer;
  multipliers: number;
  /** The cells after the multipliers; `workingCell` gives their place. */
  workingCells: number;
}

/** The value of a process at one time: scale × cell. */
export interface Term {
  cell: number;
  scale: number;
}

export const workingCell = (circuit: Circuit, cell: number) => circuit.multipliers + cell;

export class CircuitBuilder {
  /** While building, working cells count up from 0 and multipliers down from −1. */
  private integers = new Int32Array(1024 * STEP_WORDS);
  private floats = new Float32Array(this.integers.buffer);
  private readonly multiplierOfId = new Map<string, number>();
  private readonly knownPlaces = new Map<string[], Int32Array>();
  private workingCells = 0;
  private stepCount = 0;

  newCell(): number {
    return this.workingCells++;
  }

  /** Gives the multiplier of a subject, by their place among these ids. */
  multipliersFor(ids: string[]): (subject: number) => number {
    const known = this.knownPlaces.get(ids) ?? new Int32Array(ids.length);
    this.knownPlaces.set(ids, known);
    return (subject) => (known[subject] ||= this.multiplierOf(ids[subject]));
  }

  private multiplierOf(id: string): number {
    let cell = this.multiplierOfId.get(id);
    if (cell === undefined) this.multiplierOfId.set(id, (cell = -1 - this.multiplierOfId.size));
    return cell;
  }

  private step(kind: number, target: number, first: number, second: number, a: number, b: number): void {
    const at = STEP_WORDS * this.stepCount++;
    if (at === this.integers.length) {
      const grown = new Int32Array(2 * at);
      grown.set(this.integers);
      [this.integers, this.floats] = [grown, new Float32Array(grown.buffer)];
    }
    this.integers[at] = kind;
    this.integers[at + 1] = target;
    this.integers[at + 2] = first;
    this.integers[at + 3] = second;
    this.floats[at + 4] = a;
    this.floats[at + 5] = b;
  }

  add(target: number, source: number, factor: number): void {
    this.step(ADD, target, source, source, factor, 0);
  }

  peak(target: number, first: Term, second: Term = { cell: first.cell, scale: 0 }): void {
    this.step(PEAK, target, first.cell, second.cell, first.scale, second.scale);
  }

  finish(): Circuit {
    const multipliers = this.multiplierOfId.size;
    const place = new Int32Array(multipliers);
    [...this.multiplierOfId.keys()].sort().forEach((id, index) => (place[-1 - this.multiplierOf(id)] = index));
    const steps = new SharedArrayBuffer(4 * STEP_WORDS * this.stepCount);
    const words = new Int32Array(steps);
    words.set(this.integers.subarray(0, words.length));
    for (let step = 0; step < words.length; step += STEP_WORDS) {
      for (let at = step + 1; at <= step + 3; at++)
        words[at] = words[at] < 0 ? place[-1 - words[at]] : multipliers + words[at];
    }
    return { steps, multipliers, workingCells: this.workingCells };
  }
}

/** Each multiplier's coefficient in the value that a peak step reads, by running the circuit backwards. */
export function coefficientsAt(circuit: Circuit, peakStep: number): Float64Array {
  const [integers, floats] = [new Int32Array(circuit.steps), new Float32Array(circuit.steps)];
  const coefficients = new Float64Array(circuit.multipliers + circuit.workingCells);
  const peak = peakStep * STEP_WORDS;
  coefficients[integers[peak + 2]] += floats[peak + 4];
  coefficients[integers[peak + 3]] += floats[peak + 5];
  for (let at = peak - STEP_WORDS; at >= 0; at -= STEP_WORDS) {
    if (integers[at] === ADD) coefficients[integers[at + 2]] += floats[at + 4] * coefficients[integers[at + 1]];
  }
  return coefficients.subarray(0, circuit.multipliers);
}

/** The peak steps into a working cell, in order. */
export function peakStepsInto(circuit: Circuit, cell: number): number[] {
  const words = new Int32Array(circuit.steps);
  const steps = [];
  for (let at = 0; at < words.length; at += STEP_WORDS) {
    if (words[at] === PEAK && words[at + 1] === workingCell(circuit, cell)) steps.push(at / STEP_WORDS);
  }
  return steps;
}
