// Standard output holds the answer and nothing else.
import { largest } from '../../../core/numerics/arrays.ts';
import type { Block, Section, TableBlock } from '../../../core/present/common/document.ts';
import type { Written } from '../../../core/service/api.ts';

/** Users' text must not drive the terminal. */
const inert = (text: string) =>
  text.replace(/[^\P{Cc}\n]/gu, (control) =>
    control === '\t' ? ' ' : `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );

export const tell = (message: string) => void process.stderr.write(`${inert(message)}\n`);

function tableText({ caption, columns, rows }: Omit<TableBlock, 'type'>): string {
  const lines = [columns.map(({ title }) => title), ...rows].map((cells) =>
    cells.map((cell) => inert(cell).replaceAll('\n', '; ')),
  );
  const widths = columns.map((_, index) => largest(lines.map((cells) => cells[index].length)));
  const [header, ...body] = lines.map((cells) =>
    cells
      .map((cell, index) => (columns[index].numeric ? cell.padStart(widths[index]) : cell.padEnd(widths[index])))
      .join('  ')
      .trimEnd(),
  );
  return [caption, header, '-'.repeat(header.length), ...body].join('\n');
}

function blockText(block: Block): string[] {
  switch (block.type) {
    case 'heading':
      return [`## ${block.text}`];
    case 'text':
      return [block.text];
    case 'facts':
      return [
        block.rows
          .map(([label, value]) => (label.length > 24 ? `${label}\n    ${value}` : `${label}: ${value}`))
          .join('\n'),
      ];
    case 'progress':
      return [block.bars.map(({ text }) => text).join('\n')];
    case 'results':
    case 'table':
      return [tableText(block)];
    case 'figure':
      return [];
  }
}

export const blocksText = (blocks: Block[]) => blocks.flatMap(blockText).join('\n\n');

export const sectionsText = (sections: Section[]) =>
  sections.map(({ title, blocks }) => `# ${title}\n\n${blocksText(blocks)}`).join('\n\n');

export function answer({ json }: { json?: boolean }, value: unknown, text: string): void {
  process.stdout.write(`${json ? JSON.stringify(value, null, 2) : inert(text)}\n`);
}

export function showProgress({ label, fraction }: { label: string; fraction: number }): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[2K${inert(label)} ${Math.round(100 * fraction)}%`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[2K');
}

export function warn(warning: string): void {
  clearProgress();
  tell(`Warning: ${warning}`);
}

export const signedText = ({ file, appendix }: Written) =>
  `Signed and wrote ${file}${appendix ? `, and its appendix, ${appendix.file}` : ''}.`;
