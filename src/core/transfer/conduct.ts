// Screening, sites and protocol deviations.
import type { ConductData } from '../data/conduct.ts';
import { counted, listed, quote } from '../data/findings.ts';
import type { Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { oneSpelling } from '../data/table.ts';
import type { Codebook } from '../data/vocabulary.ts';
import type { Plan } from '../plan/schema.ts';
import { readDeviations } from './conduct-deviations.ts';
import { readScreening } from './conduct-screening.ts';

/** A site's code is never a number: 007 and 1.10 are not 7 and 1.1. */
function readSites(name: string, { sheet, subjects }: Roster): ConductData['sites'] {
  const column = sheet.column(name, 'sites');
  if (!column) return undefined;
  const cells = subjects.map(({ row }) => (column.isMissing(row) ? null : column.cell(row)));
  const spelling = oneSpelling(cells.filter((cell) => cell !== null));
  const sites = cells.map((cell) => (cell === null ? null : spelling(cell)));
  const missing = subjects.filter((_, subject) => sites[subject] === null).map(({ id }) => id);
  if (missing.length > 0)
    sheet.note(
      'warning',
      `The site ("${name}") is missing for ${counted(missing.length, 'subject')} (${listed(missing)}). They are shown together, apart from every site.`,
    );
  const codes = [...new Set(sites.filter((site) => site !== null))].sort();
  const alike = [...Map.groupBy(codes, (code) => code.replace(/^0+(?=\d)|\.0$/g, '')).values()]
    .filter((same) => same.length > 1)
    .map((same) => same.map(quote).join(' and '));
  if (alike.length > 0)
    sheet.note('warning', `"${name}" may write one site in two ways, and they are read as two: ${listed(alike)}.`);
  return sites;
}

export function readConduct(plan: Plan, source: Source, roster: Roster, book: Codebook): ConductData | undefined {
  const screening = plan.screening && readScreening(plan, plan.screening, source, roster, book);
  const sites = plan.sites === undefined ? undefined : readSites(plan.sites, roster);
  const deviations = plan.deviations && readDeviations(plan, plan.deviations, source, roster, book);
  if (!screening && !sites && !deviations) return undefined;
  return { ...(screening && { screening }), ...(sites && { sites }), ...(deviations && { deviations }) };
}
