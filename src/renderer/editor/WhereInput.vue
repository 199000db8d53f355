<script setup lang="ts">
import type { Column } from './fields.ts';
import ListInput from './ListInput.vue';
import PickInput from './PickInput.vue';
import { type Lists, useListRows } from './rows.ts';
import RowTable from './RowTable.vue';
import { columnNamed } from './samples.ts';

defineProps<{ columns: Column[] }>();
const lists = defineModel<Lists>();
const { rows, blank, faultOf } = useListRows(lists, {
  unnamed: 'Name the column.',
  repeated: 'This column has a condition already. Give all its values there.',
  empty: 'Give at least one value.',
});
</script>

<template>
  <RowTable
    v-slot="{ row, number }"
    v-model="rows"
    :headings="['Column', 'Is one of']"
    noun="condition"
    :blank
    :fault-of
  >
    <PickInput v-model="row.name" :label="`Column ${number}`" :options="columns.map(({ name }) => name)" />
    <div role="group" :aria-label="`Values ${number}`">
      <ListInput
        v-model="row.values"
        :field="{ label: `Values ${number}`, kind: 'list', options: columnNamed(columns, row.name)?.values }"
      />
    </div>
  </RowTable>
</template>
