import * as z from 'zod';

/** What a file cannot say of itself. */
export const readingSchema = z.strictObject({
  encoding: z
    .enum([
      'windows-1250',
      'windows-1251',
      'windows-1252',
      'windows-1253',
      'windows-1254',
      'windows-1257',
      'macintosh',
      'shift_jis',
      'gb18030',
    ])
    .optional(),
  decimal: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
  twoDigitYearsFrom: z.int().min(1900).max(2100).optional(),
  partialDates: z.enum(['first', 'middle', 'last']).optional(),
  dayNumbers: z.enum(['excel', 'sas']).optional(),
});

export type Reading = z.output<typeof readingSchema>;
