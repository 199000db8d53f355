import { expect, test } from 'vitest';
import { dayOf } from '../../../src/core/data/dates.ts';
import { enrolmentText } from '../../../src/core/present/meeting/conduct.ts';
import { day } from '../../support/tables.js';

// 30 subjects are planned over 100 days, so 0.3 a day.
const plan = {
  schedule: {
    accrual: [
      { date: day(0), subjects: 0 },
      { date: day(100), subjects: 30 },
    ],
  },
};

test.each([
  [1, 1, '1 subject has entered.'],
  [8, 2, '2 subjects have entered, 100% of the 2 planned by now.'],
  [50, 12, '12 subjects have entered, 80% of the 15 planned by now.'],
])('on day %i, the share of planned enrolment is of the number shown', (when, subjects, text) =>
  expect(enrolmentText(plan, [{ day: dayOf(day(when)), subjects }])).toBe(text),
);
