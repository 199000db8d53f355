// Reorders a circuit for the processor's cache. A large trial's multipliers do not fit in it, and every visit
// or event time of every look would fetch them again. So wherever several multipliers are added to a cell
// before it is next read, they are summed into a cell of their own first, in one pass over the subjects.
import { ADD, type Circuit, STEP_WORDS } from './circuit.ts';

/** A smaller group would cost more cells than it saves fetches. */
const LEAST_GROUP = 4;

/** For each step that adds a multiplier, the first step of its group; and each group's size, under that step. */
function findGroups({ multipliers, workingCells }: Circuit, words: Int32Array) {
  const count = words.length / STEP_WORDS;
  const [leader, size] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  const open = new Int32Array(multipliers + workingCells).fill(-1);
  for (let step = 0, at = 0; step < count; step++, at += STEP_WORDS) {
    const target = words[at + 1];
    if (words[at] === ADD && words[at + 2] < multipliers) {
      if (open[target] < 0) open[target] = step;
      leader[step] = open[target];
      size[open[target]]++;
    } else open[words[at + 2]] = open[words[at + 3]] = -1;
  }
  return { leader, size };
}

export function gatherBySubject(circuit: Circuit): Circuit {
  const { multipliers } = circuit;
  const words = new Int32Array(circuit.steps);
  const { leader, size } = findGroups(circuit, words);
  const isGathered = (step: number) => leader[step] >= 0 && size[leader[step]] >= LEAST_GROUP;

  // A counting sort by multiplier: `next` is where each one's next step goes.
  const next = new Int32Array(multipliers + 1);
  const sumCell = new Int32Array(leader.length);
  let groups = 0;
  for (let step = 0; step < leader.length; step++) {
    if (!isGathered(step)) continue;
    next[words[step * STEP_WORDS + 2] + 1]++;
    if (leader[step] === step) sumCell[step] = multipliers + circuit.workingCells + groups++;
  }
  for (let multiplier = 0; multiplier < multipliers; multiplier++) next[multiplier + 1] += next[multiplier];

  const steps = new SharedArrayBuffer(circuit.steps.byteLength + 4 * STEP_WORDS * groups);
  const [integers, floats] = [new Int32Array(steps), new Float32Array(steps)];
  const copy = (step: number, place: number) => {
    for (let word = 0; word < STEP_WORDS; word++) integers[place * STEP_WORDS + word] = words[step * STEP_WORDS + word];
    return place * STEP_WORDS;
  };
  let rest = next[multipliers];
  for (let step = 0; step < leader.length; step++) {
    if (!isGathered(step)) {
      copy(step, rest++);
      continue;
    }
    integers[copy(step, next[words[step * STEP_WORDS + 2]]++) + 1] = sumCell[leader[step]];
    if (leader[step] !== step) continue;
    const at = copy(step, rest++);
    integers[at + 2] = integers[at + 3] = sumCell[step];
    floats[at + 4] = 1;
  }
  return { steps, multipliers, workingCells: circuit.workingCells + groups };
}
