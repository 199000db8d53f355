import { type Due, HORIZON_YEARS, type Projection } from '../../look/summaries/projection.ts';
import { longDate, whole } from '../common/format.ts';

const month = (date: string) => longDate(date).replace(/^\d+ /, '');

function dueText(which: string, { events, date, range: [early, late] }: Due): string {
  const opening = `The ${which} look, at ${whole(events)} events,`;
  if (!date || !early) return `${opening} is not expected within ${HORIZON_YEARS} years.`;
  return `${opening} is projected for ${longDate(date)} (${month(early)} ${late ? `to ${month(late)}` : 'or later'}).`;
}

export const projectionText = ({ next, final, accrual, withoutDropped }: Projection) =>
  [
    next && dueText('next', next),
    dueText('final', final),
    `This assumes that the pooled rate${withoutDropped ? ' of the arms that go on' : ''} holds${accrual ? (withoutDropped ? ' and that they receive all the planned accrual' : '') : ' and nobody else enters'}.`,
  ]
    .filter(Boolean)
    .join(' ');
