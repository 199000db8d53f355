// Draws a trial's subjects from the same random numbers, in the same order, as core/simulation/population.ts.
import {
  accrualBytes,
  CROSSOVER,
  DATE,
  DROPOUT,
  ENTRY,
  EVENT,
  EXIT,
  FATES,
  hazardBytes,
  HEAD,
  PIECES,
  subjectsEnd,
} from './columns';
import { drawUniforms, toExponentials } from './draws';
import { drawEntries } from './entries';
import { timeOf, totalAt } from './rates';

function armOf(at: usize): usize {
  return load<usize>(at, HEAD + 4);
}

function hazardOf(arm: usize): usize {
  return PIECES + accrualBytes + arm * hazardBytes;
}

/** Each subject has a number for their arm, and then one for dropout and one for crossover if the scenario has them. */
function drawFates(controlShare: f64, dropout: f64, crosses: bool, toTreatment: f64, toControl: f64): void {
  const end = subjectsEnd;
  const each: usize = 1 + <usize>(dropout > 0) + <usize>crosses;
  drawUniforms(FATES, each * end);
  for (let at: usize = 0; at < end; at += 8) {
    store<i64>(at, 1 + ((<i64>(load<f64>(each * at, FATES) > controlShare)) << 32), HEAD);
    store<f64>(at, Infinity, DROPOUT);
  }
  if (each === 1) return;
  toExponentials(FATES, each * end);
  for (let at: usize = 0; at < end; at += 8) {
    if (dropout > 0) store<f64>(at, load<f64>(each * at, FATES + 8) / dropout, DROPOUT);
    if (crosses)
      store<f64>(at, load<f64>(each * (at + 8), FATES - 8) / (armOf(at) ? toControl : toTreatment), CROSSOVER);
  }
}

function afterCrossover(at: usize, total: f64): f64 {
  const change = load<f64>(at, CROSSOVER);
  const other = hazardOf(1 - armOf(at));
  const before = totalAt(hazardOf(armOf(at)), hazardBytes, change);
  return timeOf(other, hazardBytes, totalAt(other, hazardBytes, change) + total - before);
}

function drawEventTimes(crosses: bool): void {
  const end = subjectsEnd;
  const control = hazardOf(0);
  const bytes = hazardBytes;
  drawUniforms(EXIT, end);
  toExponentials(EXIT, end);
  for (let at: usize = 0; at < end; at += 8) {
    const total = load<f64>(at, EXIT);
    const time = inline.always(timeOf(control + armOf(at) * bytes, bytes, total));
    store<f64>(at, time, EXIT);
    if (crosses && time > load<f64>(at, CROSSOVER)) store<f64>(at, afterCrossover(at, total), EXIT);
  }
}

function censor(): void {
  for (let at: usize = 0, end = subjectsEnd; at < end; at += 16) {
    const time = v128.load(at, EXIT);
    const dropout = v128.load(at, DROPOUT);
    const exit = f64x2.pmin(time, dropout);
    v128.store(at, i64x2.shl(i64x2.shr_u(f64x2.lt(time, dropout), 63), 3), EVENT);
    v128.store(at, exit, EXIT);
    v128.store(at, f64x2.add(v128.load(at, ENTRY), exit), DATE);
  }
}

export function drawSubjects(controlShare: f64, dropout: f64, crosses: bool, toTreatment: f64, toControl: f64): void {
  drawEntries();
  drawFates(controlShare, dropout, crosses, toTreatment, toControl);
  drawEventTimes(crosses);
  censor();
}
