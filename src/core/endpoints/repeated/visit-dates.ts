// Whether the visits' planned times agree with their dates.
import { countOf, dayIn, fitVisits, isOnSchedule } from '../../data/time-scale.ts';
import { DAYS_PER_UNIT } from '../../data/times.ts';
import { Aside, datedRows, type Row } from '../aside.ts';
import type { Repeated } from './keys.ts';

/** Nearly a year: no visit window is so wide, and a mistyped year is. */
const DAYS_ASTRAY = 330;

/** A measurement is cut by its date, so a wrong unit mislabels the visits and no more. */
export function checkVisits(aside: Aside, endpoint: Repeated & { date: string }): void {
  const [dates, values] = [aside.column(endpoint.date), aside.column(endpoint.value)];
  const dayOf = (row: number) => (values?.isMissing(row) ? undefined : dayIn(dates, row));
  const visits = datedRows(aside, endpoint.visit, dayOf).filter(({ time }) => time > 0);
  const onTime = (rows: Row[]) => countOf(rows, (row) => isOnSchedule(row, endpoint.unit)) > rows.length / 2;
  if (!onTime(visits)) {
    if (visits.length < 3) return;
    const unit = fitVisits(visits);
    const advice = unit ? `They fit ${aside.source.planKey}.unit "${unit}".` : 'It may give only their order.';
    return aside.warn(
      `by ${endpoint.date}, ${endpoint.visit} is not the visits' time since entry in ${endpoint.unit}. ${advice}`,
    );
  }
  const isFar = ({ time, day, entry }: Row) =>
    day < entry || Math.abs(day - entry - time * DAYS_PER_UNIT[endpoint.unit]) > DAYS_ASTRAY;
  if (!visits.some(isFar)) return;
  // A visit that is a code, such as 99 for the end of treatment, has no time to stray from.
  const astray = [...Map.groupBy(visits, ({ time }) => time).values()]
    .filter(onTime)
    .flatMap((own) => own.filter((row) => isFar(row) && !isOnSchedule(row, endpoint.unit)));
  if (astray.length > 0)
    aside.warn(
      `a later visit is dated before entry, or about a year or more from its time, for ${aside.subjectsOf(astray)}. The date decides whether it counts.`,
    );
}
