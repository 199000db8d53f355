export interface Finding {
  /** An error blocks the look; a change blocks it until it is acknowledged. */
  level: 'error' | 'change' | 'warning' | 'information';
  message: string;
  file?: string;
  table?: string;
  row?: number;
  column?: string;
  /** Names the reading in docs/corrections.md, where an earlier edition read such a file otherwise. */
  correction?: string;
  /** The error is that no file gives `table`. */
  absent?: true;
  /** The endpoints whose rows cover only some of the arms. */
  unpooled?: string[];
}

export function placeOf({ level, file, table, row, column }: Finding): string {
  // An error about a whole file names it in its message.
  return [file ?? (level === 'error' ? '' : table), row && `row ${row}`, column && `column "${column}"`]
    .filter(Boolean)
    .join(', ');
}

export const findingText = (finding: Finding) => [placeOf(finding), finding.message].filter(Boolean).join(': ');

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

const MOST_QUOTED = 60;

/** A user's cell, for a message: only its start. */
export const shortened = (cell: string) => (cell.length > MOST_QUOTED ? `${cell.slice(0, MOST_QUOTED)}…` : cell);

export const quote = (cell: string) => `"${shortened(cell)}"`;

const MOST_LISTED = 10;
/** An item may be a phrase that quotes cells; anything longer is a cell itself. */
const LONGEST_ITEM = 300;

export function listed(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return (
    items
      .slice(0, MOST_LISTED)
      .map((item) => (item.length > LONGEST_ITEM ? shortened(item) : item))
      .join(', ') + (more > 0 ? ` and ${more} more` : '')
  );
}

export const leftOut = (count: number, why: string) =>
  count > 0 ? [`Left out for ${why}: ${counted(count, 'subject')}.`] : [];
