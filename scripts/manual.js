// Writes the parts of the manual that come from the definitions: node scripts/manual.js
import { readFileSync, writeFileSync } from 'node:fs';
import { familyOf, isSpending, isTiedToPlannedLooks, spendsByTime } from '../src/core/boundaries/families/index.ts';
import { catalogueOf } from '../src/core/plan/catalogue.ts';
import { planJsonSchema } from '../src/core/plan/parse.ts';

const code = (value) => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;
const table = (head, rows) =>
  [
    `| ${head.join(' | ')} |`,
    `|${'---|'.repeat(head.length)}`,
    ...rows.map((row) => `| ${row.join(' | ')} |`.replaceAll('  ', ' ')),
  ].join('\n');

function keyRow({ key, default: usual, required, absent, help, values, needs }) {
  const choices =
    values.length === 0
      ? ''
      : `${values
          .map(code)
          .join(', ')
          .replace(/, (?!.*, )/, ' or ')}. `;
  const unset = required ? '' : (absent ?? (needs ? '' : 'none'));
  return [code(key), usual === undefined ? unset : code(usual), choices + help];
}

/** A key that several definitions declare alike stands once. */
function keyTable(heading, choices) {
  const rows = choices.flatMap(({ name, keys }) =>
    keys
      .flatMap((key) => [key, ...(key.items ?? []).map((own) => ({ ...own, key: `${key.key}[].${own.key}` }))])
      .map((key) => ({ name, cells: keyRow(key) })),
  );
  const alike = [...Map.groupBy(rows, ({ cells }) => cells.join('|')).values()];
  const owners = (same) => (same.length === choices.length ? 'all' : same.map(({ name }) => code(name)).join(', '));
  return table(
    [heading, 'Key', 'Default', 'Meaning'],
    alike.map((same) => [owners(same), ...same[0].cells]),
  );
}

function tables() {
  const { endpoints, statistics, families } = catalogueOf();
  const every = [
    ...new Map(
      Object.values(families)
        .flat()
        .map((own) => [own.name, own]),
    ).values(),
  ];
  const yes = (holds) => (holds ? 'yes' : 'no');
  const familyRow = ({ name }) => {
    const rule = { family: name };
    const uses = isSpending(rule)
      ? ['efficacy', 'harm', 'futility', 'bands']
      : [
          ...(familyOf(rule).demand ? ['efficacy', 'harm'] : []),
          ...(familyOf(rule).futile ? ['futility'] : []),
          ...(familyOf(rule).mostCases ? ['efficacy of a case split'] : []),
        ];
    return [code(name), uses.join(', '), yes(spendsByTime(rule)), yes(!isTiedToPlannedLooks(rule))];
  };
  return {
    endpoints: keyTable('`kind`', endpoints),
    statistics: [
      table(
        ['`kind`', 'Endpoint', 'Test'],
        statistics.map(({ name, endpoints, label }) => [code(name), endpoints.map(code).join(', '), label]),
      ),
      keyTable('`kind`', statistics),
    ].join('\n\n'),
    families: [
      table(['`family`', 'Serves', 'Needs `spendingTime`', 'Allows extra looks'], every.map(familyRow)),
      keyTable('`family`', every),
    ].join('\n\n'),
  };
}

/** Each file's text as it should be, by its path. */
export function currentManual() {
  const [page, schema] = ['plan.md', 'plan.schema.json'].map((name) => new URL(`../docs/${name}`, import.meta.url));
  let text = readFileSync(page, 'utf8');
  for (const [name, made] of Object.entries(tables())) {
    const marked = new RegExp(`(<!-- ${name}: written by scripts/manual.js -->)[^]*?(<!-- end -->)`);
    if (!marked.test(text)) throw new Error(`docs/plan.md has no place marked for the ${name}.`);
    text = text.replace(marked, (_, start, end) => [start, made, end].join('\n\n'));
  }
  return new Map([
    [page, text],
    [schema, `${JSON.stringify(planJsonSchema(), null, 2)}\n`],
  ]);
}

if (import.meta.main) for (const [file, text] of currentManual()) writeFileSync(file, text);
