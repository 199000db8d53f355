// A row filter that wants "Y" must not drop the rows that say "Yes".
import { flagMeaning, isListedOtherwise } from '../data/flags.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import { lookAlike } from '../data/spellings.ts';
import { fold } from '../data/table.ts';
import { type Codebook, entriesOf, entriesText, type Entry, rejectCode, vocabularyOf } from '../data/vocabulary.ts';
import { tablesReadBy } from '../endpoints/index.ts';
import type { Where } from '../keys/values.ts';
import { indices } from '../numerics/arrays.ts';
import { isArmColumn, spellsArms } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { describingParts } from '../plan/tables.ts';
import { traitsOf } from '../statistics/index.ts';
import type { TimeDependent } from '../statistics/shared/keys.ts';

/** Where no row says no, as in ADaM's record flags, an empty cell is how the export says it. */
function unsureAmong(dropped: Entry[]): Entry[] {
  const saysNo = ({ value }: Entry) => flagMeaning(value) === 'no';
  return dropped.filter((entry) => (entry.value === '' ? dropped.some(saysNo) : !saysNo(entry)));
}

/** The open report counts subjects by site, so a copy of the arm under another name would unblind it. */
function checkSites(plan: Plan, source: Source): void {
  const sheet = plan.sites && Sheet.named(source, plan.subjects.table, 'subjects');
  const column = sheet && sheet.aside().column(plan.sites ?? '', 'sites');
  if (!sheet || !column) return;
  const cells = entriesOf(column, indices(sheet.table.rows.length)).map(({ value }) => value);
  if (cells.filter((cell) => spellsArms(plan, [cell])).length > 1)
    sheet.note('error', `The column "${plan.sites}" (plan key sites) holds the names of arms, and not sites.`);
}

export function checkFilters(plan: Plan, source: Source, book: Codebook): void {
  checkSites(plan, source);
  const filtered: [string, { table: string; where?: Where }][] = [
    ['subjects', plan.subjects],
    ...Object.entries(plan.endpoints).flatMap(([id, endpoint]) =>
      tablesReadBy(id, endpoint).map((own): [string, typeof own] => [own.key, own]),
    ),
    ...describingParts(plan),
    ...plan.tests.map(({ where }, index): [string, { table: string; where?: Where }] => [
      `tests[${index}]`,
      { table: plan.subjects.table, where },
    ]),
    ...plan.tests.flatMap(({ statistic }, index): [string, TimeDependent][] => {
      const { timeDependent } = traitsOf(statistic);
      return timeDependent ? [[`tests[${index}].statistic.timeDependent`, timeDependent]] : [];
    }),
  ];
  for (const [key, { table, where = {} }] of filtered) {
    const sheet = Sheet.named(source, table, key);
    for (const [name, codes] of Object.entries(where)) {
      const column = isArmColumn(plan, name) ? undefined : sheet?.column(name, `${key}.where`);
      if (!sheet || !column) continue;
      const entries = entriesOf(column, indices(sheet.table.rows.length));
      const dropped = entries.filter(({ row }) => !column.matches(row, codes));
      const unlisted = dropped.filter(({ value }) => isListedOtherwise(value, codes));
      for (const entry of unlisted)
        rejectCode(
          book,
          sheet,
          name,
          entry,
          `${key}.where would leave out ${entriesText([entry])}, which says the same as a value that it keeps. Mend the data, or list it there.`,
        );
      const keepsYes = codes.some((code) => /^(y|yes|true)$/.test(fold(String(code))));
      if (keepsYes && !spellsArms(plan, codes.map(String))) {
        const unsure = unsureAmong(dropped.filter((entry) => !unlisted.includes(entry)));
        if (unsure.length > 0)
          sheet.note(
            'warning',
            `${key}.where leaves out ${entriesText(unsure)} of "${name}", which says neither yes nor no for certain.`,
          );
        const readingOf = (entry: Entry) =>
          dropped.includes(entry)
            ? unsure.includes(entry) || unlisted.includes(entry)
              ? 'not understood; left out'
              : 'left out'
            : 'kept';
        book.vocabularies.push(vocabularyOf(`${key}.where`, name, entries, readingOf));
        continue;
      }
      // The codes of parameters and tests are short, and often a letter apart on purpose.
      const alike =
        /^paramcd$/i.test(name) ||
        ((key === 'laboratory' || key === 'vitals') && fold(name) === fold(plan[key]?.test ?? ''))
          ? []
          : dropped.filter(
              (entry) => !unlisted.includes(entry) && codes.some((code) => lookAlike(entry.value, String(code))),
            );
      if (alike.length > 0)
        sheet.note(
          'warning',
          `${key}.where leaves out ${entriesText(alike)} of "${name}", which may be a spelling of a value that it keeps.`,
        );
    }
  }
}
