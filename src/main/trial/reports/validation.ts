// Recomputes the reference figures that ship with the product, on the example data that they were made from.
import { readdirSync, readFileSync } from 'node:fs';
import { arch, release, type } from 'node:os';
import { join } from 'node:path';
import { timestamp } from '../../../core/present/common/format.ts';
import { type Figure, validationReport, validationSummary } from '../../../core/present/report/validation.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { checkCase, type LoadExample, type ReferenceCase } from '../../../core/service/reference.ts';
import { readTables } from '../../import/tables.ts';
import { resource, SOFTWARE } from '../../resources.ts';
import { sha256 } from '../../store/cipher.ts';
import { exampleNamed, exampleUpload } from '../plan/examples.ts';
import { freePath, writablePath, written } from '../session/destinations.ts';
import { type Environment, type Job, onWorkers } from '../session/environment.ts';
import { workspace } from '../session/workspace.ts';

export const referenceCases = (): ReferenceCase[] =>
  readdirSync(resource('reference'))
    .filter((file) => file.endsWith('.json'))
    .sort()
    .flatMap((file) => JSON.parse(readFileSync(resource('reference', file), 'utf8')) as ReferenceCase[]);

export const loadExample: LoadExample = (id) => {
  const files = readdirSync(resource('examples', id)).filter((file) => file.endsWith('.csv'));
  return {
    planText: readFileSync(resource('examples', id, 'plan.json'), 'utf8'),
    tables: (plan) =>
      readTables(
        plan,
        files.map((file) => exampleUpload(exampleNamed(id), file)),
      ).tables,
  };
};

/** The report is written whether or not the figures agree. */
export async function validate(
  { out, paper }: Request<'validate'>,
  environment: Environment,
  job: Job,
): Promise<Responses['validate']> {
  const path = writablePath(out ?? freePath(join(workspace(), 'validation'), '.pdf'), '.pdf');
  const [cases, now] = [referenceCases(), environment.now()];
  const figures: Figure[] = [];
  await onWorkers({ environment }, job, async (compute) => {
    for (const [index, reference] of cases.entries()) {
      job.onProgress({ label: 'Recomputing the reference figures', fraction: index / cases.length });
      figures.push(...(await checkCase(reference, loadExample, compute)));
    }
  });
  const versions = {
    Software: SOFTWARE,
    Host: environment.host,
    Runtime: `Node ${process.versions.node}, V8 ${process.versions.v8}`,
    System: `${type()} ${release()}, ${arch()}`,
    'Reference figures, SHA-256': sha256(JSON.stringify(cases)),
    Run: timestamp(now.toISOString()),
  };
  const { renderPdf } = await import('../../report/pdf.ts');
  const { file } = written(path, await renderPdf(validationReport(figures, versions), { now, paper }));
  return {
    file,
    passed: figures.every(({ agrees }) => agrees),
    figures,
    versions,
    blocks: validationSummary(figures, versions),
  };
}
