// A small simulated two-arm survival trial, as ADaM tables.
const IDS = Array.from({ length: 120 }, (_, index) => index + 1);
const day = (offset) => new Date(Date.UTC(2020, 0, 1 + offset)).toISOString().slice(0, 10);
const csv = (header, rows) => `${[header, ...rows.map((cells) => cells.join(','))].join('\n')}\n`;
const armOf = (id) => (id % 2 ? 'Placebo' : 'Drug');
const daysOf = (id) => 30 + ((id * 37) % 400);

export const ADAM_CUTOFF = '2021-12-31';

/** CODE and NOTE give the arm away under names that do not say so. */
export const ADAM = {
  'adsl.csv': csv(
    'USUBJID,TRT01P,CODE,NOTE,RANDDT,AGE,SEX,CHANGE',
    IDS.map((id) => [
      id,
      armOf(id),
      id === 3 ? 0 : id % 2,
      id === 90 ? 'Missed drug twice' : '',
      day(id),
      50 + (id % 23),
      id % 3 ? 'F' : 'M',
      (id * 7) % 19,
    ]),
  ),
  'adtte.csv': csv(
    'USUBJID,PARAMCD,STARTDT,ADT,AVAL,CNSR,MG',
    IDS.map((id) => [id, 'OS', day(id), day(id + daysOf(id) - 1), daysOf(id), Number(id % 3 === 0), id % 2 ? '' : id]),
  ),
  'adae.csv': csv(
    'USUBJID,ASTDT,AEDECOD,AESER,AESDTH',
    IDS.filter((id) => id % 5 === 0).map((id) => [
      id,
      day(id + 9),
      'Nausea',
      id % 3 ? 'N' : 'Y',
      id === 15 ? 'Y' : 'N',
    ]),
  ),
};

export const adamFiles = () => Object.entries(ADAM).map(([file, text]) => ({ file, bytes: Buffer.from(text) }));
