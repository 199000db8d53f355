<script setup lang="ts">
// The first rows of each sample. The service leaves out whatever could tell an arm.
import { computed, ref, shallowRef, watch } from 'vue';
import { series } from '../../core/base/words.ts';
import type { Responses, Upload } from '../../core/service/api.ts';
import ErrorNotice from '../components/ErrorNotice.vue';
import { call } from '../desk.ts';
import { type Draft, keysAt, textAt } from './fields.ts';

const { files, plan } = defineProps<{ files: Upload[]; plan: Draft }>();
const tables = shallowRef<Responses['sampleRows']>([]);
const [chosen, error] = [ref<string>(), ref('')];
const name = computed({
  get: () => chosen.value ?? textAt(plan, ['subjects', 'table']),
  set: (next) => (chosen.value = next),
});
const shown = computed(() => tables.value.find((own) => own.name === name.value) ?? tables.value.at(0));
const blinding = () => ({
  armColumns: [textAt(plan, ['subjects', 'arm']), textAt(plan, ['safety', 'arm'])],
  idColumns: [
    textAt(plan, ['subjects', 'id']),
    ...keysAt(plan, ['tables']).map((table) => textAt(plan, ['tables', table, 'id'])),
  ].filter(Boolean),
});

watch(
  [() => files, () => JSON.stringify(blinding())],
  async (_, __, onStale) => {
    let stale = false;
    onStale(() => (stale = true));
    const read = await call('sampleRows', { files, ...blinding() }).catch((failure: Error) => failure.message);
    if (!stale) [tables.value, error.value] = typeof read === 'string' ? [[], read] : [read, ''];
  },
  { immediate: true },
);
</script>

<template>
  <ErrorNotice :message="error" live />
  <template v-if="shown">
    <label class="field"
      >Sample to show
      <select :value="shown.name" @change="name = ($event.target as HTMLSelectElement).value">
        <option v-for="(own, place) in tables" :key="place">{{ own.name }}</option>
      </select></label
    >
    <template v-if="shown.reason">
      <p>Its columns are {{ series(shown.columns) }}.</p>
      <p class="muted small">{{ shown.reason }}</p>
    </template>
    <div v-else class="sheet" role="group" aria-label="First rows" tabindex="0">
      <table class="small">
        <thead>
          <tr>
            <th v-for="(column, place) in shown.columns" :key="place" scope="col">{{ column }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(cells, row) in shown.rows" :key="row">
            <td v-for="(cell, place) in cells" :key="place">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="shown.withheld.length > 0" class="muted small">
      Left out, since they could tell the arm: {{ series(shown.withheld) }}.
    </p>
  </template>
</template>

<style scoped>
.sheet {
  overflow-x: auto;
}
table {
  border-collapse: collapse;
}
th,
td {
  padding: var(--space-1) var(--space-2);
  border: 1px solid var(--line);
  text-align: left;
  white-space: nowrap;
}
th {
  background: var(--wash);
}
</style>
