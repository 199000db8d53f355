/** A subject in a two-arm comparison of times to an event. */
export interface Exit {
  time: number;
  event: boolean;
  treated: boolean;
}

/** The two arms at one event time. */
export interface RiskSet {
  atRisk: number;
  treatedAtRisk: number;
  events: number;
  treatedEvents: number;
}

/** In time order. A subject censored at an event time is at risk for it. */
export function riskSets(exits: Exit[]): RiskSet[] {
  const latestFirst = exits.toSorted((a, b) => b.time - a.time);
  const sets: RiskSet[] = [];
  let [treatedAtRisk, events, treatedEvents] = [0, 0, 0];
  latestFirst.forEach(({ time, event, treated }, index) => {
    treatedAtRisk += Number(treated);
    events += Number(event);
    treatedEvents += Number(event && treated);
    if (latestFirst.at(index + 1)?.time === time) return;
    if (events > 0) sets.push({ atRisk: index + 1, treatedAtRisk, events, treatedEvents });
    events = treatedEvents = 0;
  });
  return sets.reverse();
}
