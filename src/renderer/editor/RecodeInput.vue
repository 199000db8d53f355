<script setup lang="ts">
import type { Column } from './fields.ts';
import PickInput from './PickInput.vue';
import { isRepeated, recordOf, UNFINISHED, useRows } from './rows.ts';
import RowTable from './RowTable.vue';
import { columnNamed } from './samples.ts';

const MEANS = { text: 'The text', number: 'The number', missing: 'Missing', out: 'Leave the row out' };

type Meaning = string | number | null | typeof UNFINISHED;

interface Row {
  column: string;
  cell: string;
  means: keyof typeof MEANS;
  value: string;
}

defineProps<{ columns: Column[] }>();
const recode = defineModel<Record<string, Record<string, Meaning> | undefined | typeof UNFINISHED>>();

function rowOf(column: string, cell: string, meaning: Meaning): Row {
  const means = meaning === null ? 'out' : meaning === '' ? 'missing' : typeof meaning === 'number' ? 'number' : 'text';
  return { column, cell, means, value: meaning === null || meaning === UNFINISHED ? '' : String(meaning) };
}

function meaningOf({ means, value }: Row): Meaning {
  if (means === 'out') return null;
  if (means === 'missing') return '';
  if (value.trim() === '') return UNFINISHED;
  if (means === 'text') return value.trim();
  return Number.isFinite(Number(value)) ? Number(value) : UNFINISHED;
}

const isBegun = ({ column, cell, value }: Row) => column + cell + value !== '';
const rows = useRows(
  recode,
  (value = {}) =>
    Object.entries(value).flatMap(([column, meanings]) =>
      Object.entries(meanings || {}).map(([cell, meaning]) => rowOf(column, cell, meaning)),
    ),
  (all) =>
    recordOf(
      [...Map.groupBy(all.filter(isBegun), ({ column }) => column.trim())].map(([column, own]) => [
        column,
        recordOf(own.map((row) => [row.cell, meaningOf(row)])),
      ]),
    ),
);

/** A column's codes are mostly given one after another. */
const blank = (): Row => ({ column: rows.value.at(-1)?.column ?? '', cell: '', means: 'text', value: '' });

function faultOf(row: Row, index: number): string | false {
  if (!row.column.trim()) return isBegun(row) && 'Name the column.';
  const cells = rows.value.map(({ column, cell }) => JSON.stringify([column.trim(), cell.trim()]));
  if (isRepeated(cells, index)) return 'This cell has a meaning already.';
  return meaningOf(row) === UNFINISHED && `Give the ${row.means} that it means.`;
}
</script>

<template>
  <RowTable
    v-slot="{ row, number }"
    v-model="rows"
    :headings="['In the column', 'A cell that reads', 'Means', '']"
    noun="recoding"
    :blank
    :fault-of
  >
    <PickInput v-model="row.column" :label="`Column ${number}`" :options="columns.map(({ name }) => name)" />
    <PickInput
      v-model="row.cell"
      :label="`Cell ${number}`"
      :suggestions="columnNamed(columns, row.column)?.values"
      example="an empty cell"
    />
    <select v-model="row.means" :aria-label="`Means ${number}`">
      <option v-for="(words, means) in MEANS" :key="means" :value="means">{{ words }}</option>
    </select>
    <PickInput v-if="row.means === 'text' || row.means === 'number'" v-model="row.value" :label="`Meaning ${number}`" />
    <span v-else />
  </RowTable>
</template>
