import { significant } from '../../base/words.ts';
import { alert, type Block, facts, figures, heading, table, text, words } from '../common/document.ts';
import { whole } from '../common/format.ts';
import type { Report } from './reports.ts';

export interface Figure {
  case: string;
  source: string;
  key: string;
  expected: number | boolean;
  observed: unknown;
  tolerance: number;
  agrees: boolean;
}

const shown = (value: unknown) => (typeof value === 'number' ? significant(value, 9) : JSON.stringify(value));

const figureTable = (caption: string, rows: Figure[], name: (row: Figure) => string) =>
  table(caption, rows, [
    words('Figure', name),
    figures('Expected', ({ expected }) => shown(expected)),
    figures('Observed', ({ observed }) => shown(observed)),
    figures('Tolerance', ({ tolerance }) => significant(tolerance, 2)),
    words('Agrees', ({ agrees }) => (agrees ? 'yes' : 'NO')),
  ]);

export function validationSummary(all: Figure[], versions: Record<string, string>): Block[] {
  const off = all.filter(({ agrees }) => !agrees);
  return [
    off.length === 0
      ? text(`Passed: all ${whole(all.length)} figures agree with their sources.`)
      : alert(`Failed: ${whole(off.length)} of ${whole(all.length)} figures differ from their sources.`),
    ...(off.length > 0 ? [figureTable('Figures that differ', off, (row) => `${row.case}: ${row.key}`)] : []),
    facts(Object.entries(versions)),
  ];
}

export function validationReport(all: Figure[], versions: Record<string, string>): Report {
  const cases = [...Map.groupBy(all, (figure) => figure.case)];
  return {
    title: 'Validation on this computer',
    subtitle: 'Reference figures from R and from the papers, recomputed',
    confidentiality: 'Holds published and simulated data only',
    runningTitle: `${versions.Software} · Validation`,
    sections: [
      { title: 'Outcome', blocks: validationSummary(all, versions) },
      {
        title: 'Every figure',
        blocks: cases.flatMap(([name, own]) => [
          heading(name),
          figureTable(`Source: ${own[0].source}`, own, ({ key }) => key),
        ]),
      },
    ],
  };
}
