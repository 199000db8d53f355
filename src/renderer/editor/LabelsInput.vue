<script setup lang="ts">
import type { Column } from './fields.ts';
import PickInput from './PickInput.vue';
import { isRepeated, recordOf, type UNFINISHED, useRows } from './rows.ts';
import RowTable from './RowTable.vue';

interface Row {
  column: string;
  label: string;
}

defineProps<{ columns: Column[] }>();
const labels = defineModel<Record<string, string | typeof UNFINISHED>>();
const isBegun = ({ column, label }: Row) => column + label !== '';
const rows = useRows(
  labels,
  (value = {}) => Object.entries(value).map(([column, label]): Row => ({ column, label: label || '' })),
  (all) => recordOf(all.filter(isBegun).map(({ column, label }) => [column, label.trim()])),
);

function faultOf(row: Row, index: number): string | false {
  if (!row.column.trim()) return isBegun(row) && 'Name the column.';
  const named = rows.value.map(({ column }) => column);
  if (isRepeated(named, index)) return 'This column has a label already.';
  return !row.label.trim() && 'Give the label.';
}
</script>

<template>
  <RowTable
    v-slot="{ row, number }"
    v-model="rows"
    :headings="['Column', 'Label']"
    noun="label"
    :blank="() => ({ column: '', label: '' })"
    :fault-of
  >
    <PickInput v-model="row.column" :label="`Column ${number}`" :options="columns.map(({ name }) => name)" />
    <PickInput v-model="row.label" :label="`Label ${number}`" />
  </RowTable>
</template>
