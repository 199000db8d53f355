// The plan editor's requests, which touch no trial.
import { badInput } from '../../../core/base/errors.ts';
import { sizeTest } from '../../../core/plan/sizing.ts';
import { sampleRows } from '../../../core/present/plan/sample-rows.ts';
import type { Request } from '../../../core/service/api.ts';

/** They are read on the service's thread, where other requests wait for them. */
const MOST_BYTES = 30e6;

async function rowsOf({ files, ...blinding }: Request<'sampleRows'>) {
  const { firstTables } = await import('../../import/first-tables.ts');
  const tables = firstTables(files, MOST_BYTES);
  if (!tables) throw badInput(`The rows of samples over ${MOST_BYTES / 1e6} MB in all are not shown.`);
  return sampleRows(tables, blinding);
}

export const editorHandlers = {
  sizeTest: ({ plan, test, answers }: Request<'sizeTest'>) => sizeTest(plan, test, answers),
  sampleRows: rowsOf,
};
