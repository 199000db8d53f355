<script setup lang="ts">
import type { Column } from './fields.ts';
import ListInput from './ListInput.vue';
import PickInput from './PickInput.vue';
import { isRepeated, recordOf, UNFINISHED, useRows } from './rows.ts';
import RowTable from './RowTable.vue';
import { columnNamed } from './samples.ts';

interface Row {
  column: string;
  values?: (string | number)[];
}

defineProps<{ columns: Column[] }>();
const where = defineModel<Record<string, Required<Row>['values'] | typeof UNFINISHED>>();
const isBegun = ({ column, values }: Row) => column !== '' || values !== undefined;
const rows = useRows(
  where,
  (value = {}) => Object.entries(value).map(([column, values]): Row => ({ column, values: values || undefined })),
  (all) =>
    recordOf<Required<Row>['values'] | typeof UNFINISHED>(
      all.filter(isBegun).map(({ column, values }) => [column, values ?? UNFINISHED]),
    ),
);

function faultOf(row: Row, index: number): string | false {
  if (!row.column.trim()) return isBegun(row) && 'Name the column.';
  const named = rows.value.map(({ column }) => column);
  if (isRepeated(named, index)) return 'This column has a condition already. Give all its values there.';
  return !row.values && 'Give at least one value.';
}
</script>

<template>
  <RowTable
    v-slot="{ row, number }"
    v-model="rows"
    :headings="['Column', 'Is one of']"
    noun="condition"
    :blank="(): Row => ({ column: '' })"
    :fault-of
  >
    <PickInput v-model="row.column" :label="`Column ${number}`" :options="columns.map(({ name }) => name)" />
    <div role="group" :aria-label="`Values ${number}`">
      <ListInput
        v-model="row.values"
        :field="{ label: `Values ${number}`, kind: 'list', options: columnNamed(columns, row.column)?.values }"
      />
    </div>
  </RowTable>
</template>
