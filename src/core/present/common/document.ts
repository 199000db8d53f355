// What is shown, as plain data. The window, the PDF and the terminal each lay out the same blocks,
// so a figure is formatted and a sentence is worded in one place.
import type { Counted } from '../../look/summaries/counted.ts';
import type { ChartSpec } from '../charts/spec.ts';

export interface TableBlock {
  type: 'table';
  caption: string;
  columns: { title: string; numeric?: boolean }[];
  rows: string[][];
  /** By row and column, whom a cell counts. */
  counted?: (Counted | null)[][];
}

export type Tone = 'benefit' | 'harm' | 'futility' | 'none';

/** An estimate and its interval, as places from 0 to 1 along a small axis. An end beyond it is at 0 or 1, and `open`. */
export interface Spark {
  at: number | null;
  from: number;
  to: number;
  open: [boolean, boolean];
  reference: number;
}

/** A table whose last column is a status, and in which a small picture follows the column `sparkAfter`. */
export interface ResultsBlock extends Omit<TableBlock, 'type'> {
  type: 'results';
  sparkAfter: number;
  marks: { tone: Tone; spark: Spark | null; primary: boolean }[];
}

export type Block = (
  | { type: 'heading'; text: string }
  | { type: 'text'; text: string; tone?: 'note' | 'alert' | 'comment'; /** A section's id. */ link?: string }
  | { type: 'facts'; rows: [string, string][] }
  | { type: 'progress'; bars: { text: string; share: number }[] }
  | { type: 'figure'; caption: string; charts: ChartSpec[] }
  | TableBlock
  | ResultsBlock
) & {
  /** It belongs in the appendix of a report, behind a fold in the window, and among the back-up slides. */
  detail?: true;
};

export interface Section {
  /** Of a meeting's section: "summary", "endpoint ID", "safety", "laboratory", "conduct" or "data". */
  id?: string;
  title: string;
  blocks: Block[];
  /** How many of its first figures and tables are in the short deck. */
  slides?: number;
}

export const detail = (...blocks: Block[]): Block[] => blocks.map((block) => ({ ...block, detail: true }));

export const heading = (text: string): Block => ({ type: 'heading', text });
export const text = (content: string): Block => ({ type: 'text', text: content });
export const note = (content: string): Block => ({ type: 'text', text: content, tone: 'note' });
export const alert = (content: string): Block => ({ type: 'text', text: content, tone: 'alert' });
export const figure = (caption: string, charts: ChartSpec[]): Block => ({ type: 'figure', caption, charts });

/** Rows without a value are left out. */
export const facts = (rows: [string, string | null | undefined | false][]): Block => ({
  type: 'facts',
  rows: rows.flatMap(([label, value]): [string, string][] => (value ? [[label, value]] : [])),
});

export interface TableColumn<Row> {
  title: string;
  numeric: boolean;
  cell: (row: Row) => string;
  counted?: (row: Row) => Counted | null;
}

export const words = <Row>(title: string, cell: (row: Row) => string): TableColumn<Row> => ({
  title,
  numeric: false,
  cell,
});
export const figures = <Row>(
  title: string,
  cell: (row: Row) => string,
  counted?: (row: Row) => Counted | null,
): TableColumn<Row> => ({ title, numeric: true, cell, counted });

export function table<Row>(caption: string, rows: readonly Row[], columns: TableColumn<Row>[]): TableBlock {
  return {
    type: 'table',
    caption,
    columns: columns.map(({ title, numeric }) => ({ title, numeric })),
    rows: rows.map((row) => columns.map(({ cell }) => cell(row))),
    ...(columns.some(({ counted }) => counted) && {
      counted: rows.map((row) => columns.map(({ counted }) => counted?.(row) ?? null)),
    }),
  };
}
