// Takes the place of compute/pool.ts, where a test holds so many meetings that starting threads would be most of its time.
import * as importer from '../../src/main/import/worker.ts';
import { inline } from './compute.js';

export const withWorkers = (_, work) => work((name, input) => inline(name, structuredClone(input)));

export const onImportThread = async (name, input) => importer[name](input);
