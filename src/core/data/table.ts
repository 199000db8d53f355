/** A user's file as text cells. Nothing is typed until the plan says what a column is. */
export interface Table {
  name: string;
  file: string;
  columns: string[];
  rows: string[][];
  /** Each row's number as the user's editor shows it. */
  rowNumbers: number[];
}

/** Names of tables, columns, arms and codes match whatever their letter case or outer spaces. */
export const fold = (name: string) => name.trim().normalize('NFC').toLowerCase();
