// Proposes sites, screening and protocol deviations.
import { flagOf, IMPORTANT, noteAbsent } from './codes.ts';
import { find, findFilled, isNamed, noteOn, type Proposal, type Sample } from './sample.ts';

export const holdsDeviations = (sample: Sample) =>
  isNamed(sample, 'addv') || find(sample, 'DVDECOD', 'DVTERM') !== undefined;

function deviationsOf(sample: Sample, notes: string[]): Proposal['deviations'] {
  const note = noteOn(sample.name, notes);
  const date = findFilled(sample, 'ASTDT', 'DVSTDT', 'DVSTDTC', 'ADT', 'DVDTC');
  const category = findFilled(sample, 'DVDECOD', 'ACAT1', 'DVCAT');
  if (date && category) {
    const important = flagOf(sample, IMPORTANT, note);
    noteAbsent('deviations', { important }, notes);
    return { table: sample.name, date, category, important };
  }
  // DVTERM is typed text, which can name a treatment, and categories are in the open report.
  note(
    `could not tell which column has a deviation's ${date ? 'coded category' : 'date'}, so "deviations" is not proposed.`,
  );
  return undefined;
}

function screeningOf(subjects: Sample, notes: string[]): Proposal['screening'] {
  const reason = findFilled(subjects, 'SCRFREAS', 'SCRNFRS', 'ARMNRS');
  noteAbsent('screening', { reason }, notes);
  return { table: subjects.name, date: findFilled(subjects, 'RFICDT', 'SCRDT', 'RFICDTC'), reason };
}

/** `screened` is whether the subjects table also has people who were not randomised. */
export function proposeConduct(
  samples: Sample[],
  subjects: Sample,
  screened: boolean,
  notes: string[],
): Pick<Proposal, 'sites' | 'screening' | 'deviations'> {
  const [sites, listing] = [findFilled(subjects, 'SITEID'), samples.find(holdsDeviations)];
  const deviations = listing && deviationsOf(listing, notes);
  return {
    ...(sites && { sites }),
    ...(screened && { screening: screeningOf(subjects, notes) }),
    ...(deviations && { deviations }),
  };
}
