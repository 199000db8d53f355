import { gridsOf } from '../../src/main/import/formats.ts';
import { readGrid } from '../../src/main/import/grid.ts';

const ignore = () => undefined;

/** A file's first table, with every column. */
export const tableIn = (file, content) =>
  readGrid(gridsOf({ file, bytes: Buffer.from(content) }, {}, ignore)[0], 't', file, { idColumn: 'id' }, ignore).table;
