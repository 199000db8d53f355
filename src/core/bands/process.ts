// A band's multiplier process over all its looks so far. One circuit holds them all, so a subject has the same
// multiplier at every look within a replicate: that is what carries the correlation between looks.
import type { Selection } from './domains.ts';
import { type Circuit, CircuitBuilder, peakStepsInto } from './circuit.ts';
import type { Contrast, ContrastPoint } from './contrast.ts';
import { gatherBySubject } from './schedule.ts';

/** One component at one look, with the points that it spoke on. */
export interface ProcessPart {
  contrast: Contrast;
  points: ContrastPoint[];
}

export interface EarlierLook {
  criticalValue: number;
  parts: ProcessPart[];
}

/** A `largest-standardised` choice, with the curve that it was made on. */
export interface Choice {
  contrast: Contrast;
  selection: Selection;
}

export interface Process {
  circuit: Circuit;
  /** A replicate counts only if each of these cells stays within its critical value… */
  earlier: { cell: number; criticalValue: number }[];
  /** …and its own largest candidate is the chosen one. */
  choices: { cells: number[]; chosen: number }[];
  /** This look's supremum and the steps that it is made of; each reads a process of standard deviation 1 / weight. */
  current: { cell: number; peakSteps: Int32Array; peakWeights: Float64Array };
}

const sameProcess = (a: ContrastPoint, b: ContrastPoint) =>
  a.weight === b.weight &&
  a.terms.every((term, i) => term.estimate === b.terms[i].estimate && term.variance === b.terms[i].variance);

function writeSupremum(circuit: CircuitBuilder, parts: ProcessPart[]): { cell: number; weights: number[] } {
  const cell = circuit.newCell();
  const weights = parts.flatMap(({ contrast, points }) => {
    const write = contrast.writeProcess(circuit);
    const moves = (index: number) =>
      contrast.shape === 'mean' || index === 0 || !sameProcess(points[index - 1], points[index]);
    const peaks = points.filter((point, index) => point.standardError > 0 && moves(index));
    for (const point of peaks) write(cell, point);
    return peaks.map(({ weight }) => weight);
  });
  return { cell, weights };
}

function writeChoice(circuit: CircuitBuilder, { contrast, selection }: Choice): Process['choices'][number] {
  const write = contrast.writeProcess(circuit);
  const cells = selection.among.map((time) => {
    const cell = circuit.newCell();
    write(cell, { ...contrast.at(time), weight: 1 });
    return cell;
  });
  return { cells, chosen: selection.among.indexOf(selection.chosen) };
}

export function buildProcess(earlierLooks: EarlierLook[], choices: Choice[], parts: ProcessPart[]): Process {
  const circuit = new CircuitBuilder();
  const earlier = earlierLooks.map((look) => ({
    cell: writeSupremum(circuit, look.parts).cell,
    criticalValue: look.criticalValue,
  }));
  const written = choices.map((choice) => writeChoice(circuit, choice));
  const { cell, weights } = writeSupremum(circuit, parts);
  const finished = gatherBySubject(circuit.finish());
  const peakSteps = new Int32Array(new SharedArrayBuffer(4 * weights.length));
  const peakWeights = new Float64Array(new SharedArrayBuffer(8 * weights.length));
  peakSteps.set(peakStepsInto(finished, cell));
  peakWeights.set(weights);
  return { circuit: finished, earlier, choices: written, current: { cell, peakSteps, peakWeights } };
}
