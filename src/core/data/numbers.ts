// Numbers as people write them. Only "1,234" and "1.234" can mean two things, and a column usually shows which.
export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([,\s'’]\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([.\s'’]\d{3})+(,\d*)?$/ };
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export function parseNumber(cell: string, mark: DecimalMark): number | undefined {
  let text = cell;
  if (mark === ',' || !PLAIN.test(text)) {
    text = text.replace('−', '-');
    if (GROUPED[mark].test(text)) text = text.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '');
    if (mark === ',') text = text.includes('.') ? '' : text.replace(',', '.');
    if (!PLAIN.test(text)) return undefined;
  }
  const number = Number(text);
  return Number.isFinite(number) ? number : undefined;
}

/** The marks that the cells prove, and a cell that could have either. */
export function decimalEvidence(cells: Iterable<string>): { marks: Set<DecimalMark>; doubtful: string[] } {
  const marks = new Set<DecimalMark>();
  const doubtful = new Map<boolean, string>();
  for (const cell of cells) {
    const hasComma = cell.includes(',');
    if (!hasComma && (marks.has('.') || !cell.includes('.'))) continue;
    if (EITHER.test(cell)) doubtful.set(hasComma, doubtful.get(hasComma) ?? cell);
    else for (const mark of ['.', ','] as const) if (parseNumber(cell, mark) !== undefined) marks.add(mark);
  }
  return { marks, doubtful: [...doubtful.values()] };
}
