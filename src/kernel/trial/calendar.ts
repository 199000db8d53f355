// When a drawn trial's events fall, and the order of its exits.
import { CHOSEN, CHOSEN_SUBJECT, DATE, EVENT, EXIT, stepIf, subjectsEnd } from './columns';
import { finishSort, spread, valueAt } from './ordering';

let dateBuckets: usize = 0;
/** The place after the last sorted exit. */
export let exitsEnd: usize = 0;

/** Readies `eventDate`, and gives the number of events that will ever happen. */
export function gatherEvents(): usize {
  let place: usize = 0;
  for (let at: usize = 0, end = subjectsEnd; at < end; at += 8) {
    store<f64>(place, load<f64>(at, DATE), CHOSEN);
    place += load<usize>(at, EVENT);
  }
  const events = place >> 3;
  dateBuckets = events / 4 + 1;
  spread(place, dateBuckets);
  return events;
}

/** The rank counts from 1. */
export function eventDate(rank: usize): f64 {
  return valueAt((rank - 1) * 8, dateBuckets);
}

/** Sorts the exits up to the last look by time since entry. It undoes `gatherEvents`. */
export function orderExitsUpTo(lastLook: f64): void {
  let place: usize = 0;
  for (let at: usize = 0, end = subjectsEnd; at < end; at += 8) {
    store<f64>(place, load<f64>(at, EXIT), CHOSEN);
    store<usize>(place, at, CHOSEN_SUBJECT);
    place += stepIf(load<f64>(at, DATE) <= lastLook);
  }
  finishSort(0, place, spread(place, place / 4 + 1));
  exitsEnd = place;
}
