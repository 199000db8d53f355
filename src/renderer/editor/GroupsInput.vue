<script setup lang="ts">
// Named groups of terms.
import ListInput from './ListInput.vue';
import PickInput from './PickInput.vue';
import { type Lists, useListRows } from './rows.ts';
import RowTable from './RowTable.vue';

defineProps<{ suggestions?: string[] }>();
const lists = defineModel<Lists>();
const { rows, blank, faultOf } = useListRows(lists, {
  unnamed: 'Name the group.',
  repeated: 'Another group has this name.',
  empty: 'Give at least one term.',
});
</script>

<template>
  <RowTable v-slot="{ row, number }" v-model="rows" :headings="['Name', 'Terms']" noun="group" :blank :fault-of>
    <PickInput v-model="row.name" :label="`Name ${number}`" />
    <div role="group" :aria-label="`Terms ${number}`">
      <ListInput v-model="row.values" :field="{ label: `Terms ${number}`, kind: 'list', suggestions }" />
    </div>
  </RowTable>
</template>
