// The sample files as the draft reads them: found by its patterns, recoded and joined.
import { fold } from '../../core/data/table.ts';
import type { Sample } from '../../core/transfer/propose/mapping.ts';
import { fitsPattern } from '../../core/data/file-names.ts';
import { type Column, type Draft, isBranch, keysAt, listAt, type Path, textAt, valueAt } from './fields.ts';

const distinct = (names: string[]) =>
  names.filter((name, index) => name && names.findIndex((other) => fold(other) === fold(name)) === index);

const isAlike = (one: string, other: string) =>
  fold(one) === fold(other) || (one !== '' && other !== '' && Number(one) === Number(other));

const tablesWithin = (node: unknown): string[] =>
  isBranch(node) ? [textAt(node, ['table']), ...Object.values(node).flatMap(tablesWithin)] : [];

export const columnNamed = (columns: Column[], name: string) => columns.find((own) => fold(own.name) === fold(name));

export class Samples {
  private readonly draft: Draft;
  private readonly samples: Sample[];
  /** Tables that have been named, of which the draft may say nothing yet. */
  private readonly named: string[];

  constructor(draft: Draft, samples: Sample[], named: string[]) {
    this.draft = draft;
    this.samples = samples;
    this.named = named;
  }

  private get ofSubjects(): string[] {
    return [textAt(this.draft, ['subjects', 'table']), ...listAt(this.draft, ['subjects', 'join']).map(String)];
  }

  isOfSubjects(table: string): boolean {
    return this.ofSubjects.some((own) => fold(own) === fold(table));
  }

  isRead(table: string): boolean {
    return this.read.some((own) => fold(own) === fold(table));
  }

  private get read(): string[] {
    const { endpoints, tests, safety, laboratory, vitals, screening, deviations } = this.draft;
    const parts = [endpoints, tests, safety, laboratory, vitals, screening, deviations];
    return distinct([...this.ofSubjects, ...tablesWithin(parts)]);
  }

  /** The tables that the draft reads or describes. */
  get tables(): string[] {
    return distinct([...this.read, ...keysAt(this.draft, ['tables']), ...this.named]);
  }

  /** None without samples, so that a name is typed. A file that a pattern finds goes by its table's name. */
  get choices(): string[] {
    if (this.samples.length === 0) return [];
    const found = this.tables.flatMap((table) => this.matches(table) ?? []);
    const described = this.tables.filter((table) => this.matches(table) || this.named.includes(table));
    return distinct([...described, ...this.samples.filter((own) => !found.includes(own)).map(({ name }) => name)]);
  }

  pathOf(table: string): Path {
    return ['tables', keysAt(this.draft, ['tables']).find((own) => fold(own) === fold(table)) ?? table];
  }

  /** Undefined without a pattern or without samples. A sample's name has lost its ending. */
  matches(table: string): Sample[] | undefined {
    const pattern = textAt(this.draft, [...this.pathOf(table), 'file']);
    if (!pattern || this.samples.length === 0) return undefined;
    const patterns = [pattern, pattern.replace(/\.[a-z*][\w*]*$/i, '')];
    // The samples that follow a REDCap export are views of it, and no files.
    const whole = this.samples.find(({ redcap }) => redcap);
    return this.samples.filter(
      (own) => (!own.redcap || own === whole) && patterns.some((one) => fitsPattern(one, own.name)),
    );
  }

  /** As they are in the file. */
  rawColumns(table: string): Column[] {
    return (this.matches(table)?.at(0) ?? this.samples.find(({ name }) => fold(name) === fold(table)))?.columns ?? [];
  }

  private recoded(table: string): Column[] {
    const path = [...this.pathOf(table), 'recode'];
    return this.rawColumns(table).map(({ name, values }) => {
      const column = keysAt(this.draft, path).find((own) => fold(own) === fold(name));
      if (column === undefined || values.length === 0) return { name, values };
      const meanings = Object.entries(valueAt(this.draft, [...path, column]) ?? {});
      const kept = values.filter((cell) => !meanings.some(([own]) => isAlike(own, cell)));
      const meant = meanings.flatMap(([, own]) => (typeof own === 'string' || typeof own === 'number' ? `${own}` : []));
      return { name, values: distinct([...meant, ...kept]) };
    });
  }

  /** The subjects table has the columns of those joined to it. */
  columns(table: string): Column[] {
    const all = (fold(table) === fold(this.ofSubjects[0]) ? this.ofSubjects : [table]).flatMap((own) =>
      this.recoded(own),
    );
    return all.filter((column) => columnNamed(all, column.name) === column);
  }
}
