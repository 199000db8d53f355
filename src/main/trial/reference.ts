// The reference figures that ship with the product, and the example data that they were computed on.
import { readdirSync, readFileSync } from 'node:fs';
import type { LoadExample, ReferenceCase } from '../../core/reference.ts';
import { readTables } from '../import/tables.ts';
import { resource } from '../resources.ts';
import { exampleNamed, exampleUpload } from './examples.ts';

export const referenceCases = (): ReferenceCase[] =>
  ['published.json', 'figures.json'].flatMap(
    (file) => JSON.parse(readFileSync(resource('reference', file), 'utf8')) as ReferenceCase[],
  );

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
