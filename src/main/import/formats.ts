// What a file is, from its first bytes, and whether its name agrees.
import { badInput } from '../../core/base/errors.ts';
import { LIMITS, tooLarge } from '../../core/data/table.ts';
import type { Upload } from '../../core/service/api.ts';
import { csvGrid } from './csv.ts';
import { datasetJsonGrids, isDatasetJson } from './dataset-json.ts';
import type { Grid } from './grid.ts';
import { endingOf } from './names.ts';
import { refuseOtherFormats } from './other-formats.ts';
import { dataSetGrid } from './sas/data-set.ts';
import { transportGrids } from './sas/transport.ts';
import type { EncodingHints } from './text.ts';
import { decodePieces } from './text-pieces.ts';
import { workbookGrids } from './workbook.ts';

const KINDS = {
  text: 'text',
  workbook: 'an Excel workbook',
  transport: 'a SAS transport file',
  dataSet: 'a SAS data set',
  json: 'Dataset-JSON',
};
type Kind = keyof typeof KINDS;

const ENDINGS: Record<string, Kind> = {
  '.csv': 'text',
  '.tsv': 'text',
  '.txt': 'text',
  '.xlsx': 'workbook',
  '.xlsm': 'workbook',
  '.xls': 'workbook',
  '.xpt': 'transport',
  '.sas7bdat': 'dataSet',
  '.json': 'json',
  '.ndjson': 'json',
};

const startOf = (bytes: Uint8Array) => Buffer.from(bytes.subarray(0, 80)).toString('latin1');

function kindOf(bytes: Uint8Array): Kind {
  const start = startOf(bytes);
  if (start.startsWith('PK\x03\x04') || start.startsWith('\xd0\xcf\x11\xe0')) return 'workbook';
  if (start.startsWith(`${'\0'.repeat(12)}\xc2\xea\x81\x60`)) return 'dataSet';
  if (isDatasetJson(bytes)) return 'json';
  return start.startsWith('HEADER RECORD*******LIB') ? 'transport' : 'text';
}

const isText = (bytes: Uint8Array) => bytes.subarray(0, 400).every((byte) => byte >= 0x20 || (byte >= 9 && byte <= 13));

export const kindByName = (file: string): Kind | undefined => ENDINGS[endingOf(file)];

export const mayHoldSeveral = (file: string) => ['workbook', 'transport'].includes(kindByName(file) ?? '');

export const holdsTables = (upload: Upload) =>
  kindByName(upload.file) === 'json' ? isDatasetJson(upload.bytes) : kindByName(upload.file) !== undefined;

export function requireWithinLimit({ file, bytes }: Upload): void {
  if (bytes.length > LIMITS.fileBytes) throw badInput(tooLarge(file, bytes.length));
}

/** `onAssumed` is called if text had to be read in a code page that nothing confirms. */
export function gridsOf(
  { file, bytes }: Upload,
  hints: EncodingHints & { idColumn?: string },
  onAssumed: () => void,
): Grid[] {
  if (bytes.length === 0) throw badInput(`${file} is empty.`);
  const [kind, named = kind] = [kindOf(bytes), kindByName(file)];
  if (kind !== 'json') refuseOtherFormats(bytes, file);
  // Earlier releases did not know these endings, and read such a file by its content.
  const isExcused = (named === 'json' || named === 'dataSet') && (kind !== 'text' || isText(bytes));
  if (kind !== named && !isExcused)
    throw badInput(
      `${file} is named as ${KINDS[named]}, but its content is ${kind === 'text' && !isText(bytes) ? 'not' : KINDS[kind]}. Give it the right ending, or ask for it again.`,
    );
  if (kind === 'workbook') return workbookGrids(bytes, file);
  if (kind === 'transport') return transportGrids(bytes, file, hints, onAssumed);
  if (kind === 'dataSet') return [dataSetGrid(bytes, file, hints, onAssumed)];
  if (kind === 'json') return datasetJsonGrids(bytes, file);
  const { pieces, assumed } = decodePieces(bytes, file, hints);
  if (assumed) onAssumed();
  return [csvGrid(pieces, file, hints.idColumn)];
}
