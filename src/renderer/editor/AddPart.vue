<script setup lang="ts">
// Adds a table, an endpoint, a test or a band, on the page of that name.
import { computed } from 'vue';
import { catalogue, statisticsFor } from './catalogue.ts';
import { keysAt, listAt, type Path, setAt, textAt, valueAt } from './fields.ts';
import { type Begun, nameTable } from './state.ts';
import { unusedTestId } from './test-names.ts';

const { state, page } = defineProps<{ state: Begun; page: string }>();
const name = computed({
  get: () => textAt(state.typed, [page]),
  set: (text) => setAt(state.typed, [page], text || undefined),
});
const append = (path: Path, item: object) => setAt(state.plan, path, [...listAt(state.plan, path), item]);
const firstEndpoint = () => keysAt(state.plan, ['endpoints']).at(0);

function addNamed(): void {
  const given = name.value.trim();
  if (page === 'Tables') nameTable(state, given);
  else if (!keysAt(state.plan, ['endpoints']).includes(given))
    setAt(state.plan, ['endpoints', given], { kind: catalogue.value.endpoints[0].name });
  name.value = '';
}

const addTest = () =>
  append(['tests'], {
    id: unusedTestId(state.plan),
    endpoint: firstEndpoint(),
    statistic: { kind: statisticsFor(textAt(state.plan, ['endpoints', firstEndpoint() ?? '', 'kind'])).at(0)?.name },
    boundary: { alpha: 0.05, sides: 2, rule: { family: 'obrien-fleming' } },
  });

/** An amendment may add a band only with a seed that the plan already holds. */
const addBand = () =>
  append(['bands'], {
    id: `band-${listAt(state.plan, ['bands']).length + 1}`,
    endpoint: firstEndpoint(),
    alpha: 0.05,
    rule: { family: 'per-look' },
    replicates: 100_000,
    seed: valueAt(state.plan, ['bands', 0, 'seed']) ?? 1,
  });
</script>

<template>
  <form v-if="page === 'Tables'" class="row fields" autocomplete="off" @submit.prevent="addNamed">
    <label class="field">Name of a new table <input v-model="name" required pattern=".*\S.*" /></label>
    <button>Add table</button>
    <p class="small muted">Each table that the plan reads is listed here. Add one to give a file a lasting name.</p>
  </form>
  <form v-else-if="page === 'Endpoints'" class="row fields" autocomplete="off" @submit.prevent="addNamed">
    <label class="field"
      >Id of a new endpoint
      <input v-model="name" required pattern="[\p{L}\p{N}][\p{L}\p{N}_ \-]*" title="Letters, digits, spaces, _ and -"
    /></label>
    <button>Add endpoint</button>
  </form>
  <div v-else-if="page === 'Tests'"><button @click="addTest">Add test</button></div>
  <div v-else-if="page === 'Bands'" class="row">
    <button @click="addBand">Add band</button>
    <p class="small muted">A band bounds a whole curve, at all times and looks at once.</p>
  </div>
</template>
