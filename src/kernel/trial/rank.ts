// The rank test of core/models/rank-scores.ts at a calendar time, for two arms and times without ties.
import { exitsEnd } from './calendar';
import { CHOSEN, CHOSEN_SUBJECT, DATE, EVENT, FOLLOWED, HEAD, RISK_SET, SORTED, SORTED_SUBJECT } from './columns';
import { entrantsEnd } from './entries';

let information = 0.0;
let eventsEnd: usize = 0;

/** For each subject, the heads among earlier entrants that are still followed. */
function countFollowed(time: f64): void {
  let heads: i64 = 0;
  store<i64>(FOLLOWED, 0);
  for (let at: usize = 0, end = entrantsEnd(time); at < end; at += 8) {
    heads += load<i64>(at, HEAD) & -(<i64>(load<f64>(at, DATE) > time));
    store<i64>(at, heads, FOLLOWED + 8);
  }
}

/** Chooses the events so far, longest first, each with the heads that have left after no less time. */
function listEvents(time: f64): void {
  let heads: i64 = 0;
  let place: usize = 0;
  for (let at = exitsEnd; at > 0; at -= 8) {
    const subject = load<usize>(at, SORTED_SUBJECT - 8);
    const left = -(<i64>(load<f64>(subject, DATE) <= time));
    heads += load<i64>(subject, HEAD) & left;
    store<f64>(place, load<f64>(at, SORTED - 8), CHOSEN);
    store<usize>(place, subject, CHOSEN_SUBJECT);
    store<i64>(place, heads, RISK_SET);
    place += load<usize>(subject, EVENT) & (<usize>left);
  }
  eventsEnd = place;
}

/** Those still followed are at risk at an event's time if they entered at least that long ago. */
function addFollowed(time: f64): void {
  for (let at: usize = 0, end = eventsEnd; at < end; at += 8) {
    const earlyEnough = inline.always(entrantsEnd(time - load<f64>(at, CHOSEN)));
    store<i64>(at, load<i64>(at, RISK_SET) + load<i64>(earlyEnough, FOLLOWED), RISK_SET);
  }
}

/** It rises with the treated arm's hazard. `byArm` is the share of that variance, beside the pooled one. */
export function rankScore(time: f64, rho: f64, gamma: f64, byArm: f64): f64 {
  countFollowed(time);
  listEvents(time);
  addFollowed(time);
  const weighted = rho + gamma > 0;
  let score = 0.0;
  let variance = 0.0;
  let survival = 1.0;
  for (let at = eventsEnd; at > 0; at -= 8) {
    const total = <f64>load<i32>(at, RISK_SET - 8);
    const p = <f64>load<i32>(at, RISK_SET - 4) / total;
    const own = <f64>load<i32>(load<usize>(at, CHOSEN_SUBJECT - 8), HEAD + 4);
    let weight = 1.0;
    if (weighted) {
      weight = survival ** rho * (1 - survival) ** gamma;
      survival *= 1 - 1 / total;
    }
    score += weight * (own - p);
    variance += weight * weight * ((1 - byArm) * p * (1 - p) + byArm * (own * (1 - 2 * p) + p * p));
  }
  information = variance;
  return score;
}

/** Of the last `rankScore`. */
export function rankInformation(): f64 {
  return information;
}

export function rankEvents(): usize {
  return eventsEnd >> 3;
}
