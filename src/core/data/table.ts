/** A user's table as text cells. Nothing is typed until the plan says what a column is. */
export interface Table {
  name: string;
  /** The file, and the sheet where there is one. */
  file: string;
  /** What settles how its numbers and dates are written; comma-separated text by default. */
  dialect?: 'semicolons' | 'excel' | 'sas';
  /** For a transport file: whether each column is a character variable. */
  characterColumns?: boolean[];
  /** For a workbook: whether it counts days from 1904. */
  from1904?: boolean;
  /** Every column's name, where only some have been kept. */
  header?: string[];
  columns: string[];
  /** The file's own label for each of the columns, where it has any. */
  labels?: (string | undefined)[];
  rows: string[][];
  /** Each row's number as the user's editor shows it. */
  rowNumbers: number[];
  /** The rows that the plan's `recode` leaves out. */
  leftOut?: Set<number>;
  /** Tables whose columns count as this one's, row for row. A row that one lacks is empty, and has the number 0. */
  joined?: Table[];
}

/** Names of tables, columns, arms and codes match whatever their letter case or spacing. */
export const fold = (name: string) => name.trim().replace(/\s+/g, ' ').normalize('NFC').toLowerCase();

/** Excel's error values, such as #N/A and #DIV/0!, also as its other languages write them into text. */
export const isErrorCell = (cell: string) =>
  cell.startsWith('#') && /^#(?:N\/[ABD]|NV|Н\/Д|[¡¿]?\p{Lu}[\p{Lu}/0]{1,14} ?[!?])$/u.test(cell);

/** Stands for a workbook's formula that has no stored value. */
export const UNCOMPUTED = '#UNCOMPUTED!';

export const isMissingCell = (cell: string) => cell === '' || cell === 'NA' || cell === '.' || isErrorCell(cell);

/** Well above any real transfer, and within what one thread can hold. No cell of Excel or SAS is longer. */
export const LIMITS = { fileBytes: 500e6, unpackedBytes: 300e6, rows: 5e6, cellCharacters: 32_767 };

export const tooLarge = (file: string, bytes: number) =>
  `${file} is ${Math.round(bytes / 1e6)} MB, and the limit for a file is ${LIMITS.fileBytes / 1e6} MB. Leave out the columns or rows that the plan does not use.`;

/** Maps each of the texts to the first, in order, of those that differ from it only in letter case or spacing. */
export function oneSpelling(texts: Iterable<string>): (text: string) => string {
  const groups = Map.groupBy([...new Set(texts)].sort(), fold);
  const spellings = new Map(
    [...groups.values()].flatMap((same) => same.map((text): [string, string] => [text, same[0]])),
  );
  return (text) => spellings.get(text) ?? text;
}
