// Every multiplier process, whatever the endpoint, is written as a circuit: a list of steps over numbered cells.
// The first cells hold one multiplier a subject, in id order, shared by all looks; the rest start at zero.
//   add:   cell[target] += a × cell[first]
//   peak:  cell[target] = max(cell[target], |a × cell[first] + b × cell[second]|)
// Running sums keep a circuit's length to subjects + events. src/kernel runs it.

export const ADD = 0;
export const PEAK = 1;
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
  private readonly words: number[] = [];
  private readonly multiplierOfId = new Map<string, number>();
  private workingCells = 0;

  get stepCount(): number {
    return this.words.length / STEP_WORDS;
  }

  newCell(): number {
    return this.workingCells++;
  }

  multiplier(id: string): number {
    const cell = this.multiplierOfId.get(id) ?? -1 - this.multiplierOfId.size;
    this.multiplierOfId.set(id, cell);
    return cell;
  }

  add(target: number, source: number, factor: number): void {
    this.words.push(ADD, target, source, source, factor, 0);
  }

  peak(target: number, first: Term, second: Term = { cell: first.cell, scale: 0 }): void {
    this.words.push(PEAK, target, first.cell, second.cell, first.scale, second.scale);
  }

  finish(): Circuit {
    const multipliers = this.multiplierOfId.size;
    const place = new Int32Array(multipliers);
    [...this.multiplierOfId.keys()].sort().forEach((id, index) => (place[-1 - this.multiplier(id)] = index));
    const steps = new SharedArrayBuffer(this.words.length * 4);
    const [integers, floats] = [new Int32Array(steps), new Float32Array(steps)];
    for (let at = 0; at < this.words.length; at++) {
      const [word, position] = [this.words[at], at % STEP_WORDS];
      if (position === 0) integers[at] = word;
      else if (position > 3) floats[at] = word;
      else integers[at] = word < 0 ? place[-1 - word] : multipliers + word;
    }
    return { steps, multipliers, workingCells: this.workingCells };
  }
}

/** Each multiplier's coefficient in the value that a peak step reads, by running the circuit backwards to `from`. */
export function coefficientsAt(circuit: Circuit, peakStep: number, from = 0): Float64Array {
  const [integers, floats] = [new Int32Array(circuit.steps), new Float32Array(circuit.steps)];
  const coefficients = new Float64Array(circuit.multipliers + circuit.workingCells);
  const peak = peakStep * STEP_WORDS;
  coefficients[integers[peak + 2]] += floats[peak + 4];
  coefficients[integers[peak + 3]] += floats[peak + 5];
  for (let at = peak - STEP_WORDS; at >= from * STEP_WORDS; at -= STEP_WORDS) {
    if (integers[at] === ADD) coefficients[integers[at + 2]] += floats[at + 4] * coefficients[integers[at + 1]];
  }
  return coefficients.subarray(0, circuit.multipliers);
}
