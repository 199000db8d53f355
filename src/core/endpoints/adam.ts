// Mistakes that CDISC ADaM's conventions make easy.
import { counted, listed } from '../data/findings.ts';
import type { Source } from '../data/sheet.ts';
import { fold } from '../data/table.ts';
import { Aside } from './aside.ts';
import { DATING_COLUMNS } from './dated-times.ts';
import { type Endpoint, kindOf } from './index.ts';
import type { EndpointSource } from './source.ts';

/** Read even when the plan does not name them. */
export const ADAM_COLUMNS = ['PARAMCD', 'DTYPE', ...DATING_COLUMNS];

export function checkAdamConventions(endpoint: Endpoint, own: EndpointSource, source: Source): void {
  const { id, planKey, sheet, rows } = own;
  const unfiltered = (name: string) =>
    sheet.has(name) && !Object.keys(endpoint.where ?? {}).some((key) => fold(key) === fold(name))
      ? sheet.column(name, planKey)
      : undefined;
  const [parameter, derivation] = ['PARAMCD', 'DTYPE'].map(unfiltered);
  const parameters = parameter ? [...new Set(rows.map(({ row }) => parameter.cell(row)))].sort() : [];
  if (parameters.length > 1)
    sheet.note(
      'error',
      `${id}: the rows hold several PARAMCDs (${listed(parameters)}). Choose one in ${planKey}.where.`,
    );
  else kindOf(endpoint).checkDates(endpoint, new Aside(own, source));
  const derived = derivation ? rows.filter(({ row }) => !derivation.isMissing(row)).length : 0;
  if (derived > 0)
    sheet.note(
      'warning',
      `${id}: derived, with a DTYPE: ${counted(derived, 'row')}. To use observed rows alone, give ${planKey}.where "DTYPE": [""].`,
    );
}
