<script setup lang="ts">
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Problem } from '../../core/keys/problems.ts';
import type { Block } from '../../core/present/common/document.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import JobProgress from '../components/JobProgress.vue';
import { call, useWork } from '../desk.ts';
import { type Draft, jsonUpload, keyOf, listAt, setAt, textAt } from './fields.ts';
import FormGroup from './FormGroup.vue';
import { placeProblems } from './problems.ts';
import { hasJointRules, scenarioFor, scenarioGroups, startingTests } from './scenario-form.ts';

const { plan } = defineProps<{ plan: Draft; attachable?: boolean }>();
const test = ref(0);
const together = ref(hasJointRules(plan));
const draft = ref(scenarioFor(plan, 0, together.value));
const found = shallowRef<Problem[]>([]);
const results = shallowRef<{ blocks: Block[]; attached: boolean }>();
const shown = useTemplateRef('shown');
const { busy, error, run } = useWork();
const groups = computed(() => scenarioGroups(draft.value));
const problems = computed(() => placeProblems(groups.value, found.value));

watch([test, together], () => {
  if (!startingTests(plan, together.value).includes(test.value)) test.value = 0;
  draft.value = scenarioFor(plan, test.value, together.value);
});
// Results never stand beside a scenario that is not theirs.
watch(draft, () => (results.value = undefined), { deep: true });

const start = (method: 'simulate' | 'attachSimulation') =>
  run(async () => {
    const scenario = jsonUpload('The scenario', draft.value);
    found.value = await call('checkScenario', { scenario: draft.value });
    if (found.value.length > 0) throw new Error(problems.value.get('')?.join('\n') ?? 'Mend the marked fields.');
    results.value = { blocks: (await call(method, { scenario })).blocks, attached: method !== 'simulate' };
    await nextTick();
    shown.value?.scrollIntoView();
  });

const addCovariate = () =>
  setAt(draft.value, ['covariates'], [...listAt(draft.value, ['covariates']), { distribution: 'normal' }]);
</script>

<template>
  <fieldset class="stack" :disabled="busy" aria-label="Scenario">
    <label v-if="listAt(plan, ['tests']).length > 1" class="field"
      >Start from the test
      <select v-model="test">
        <option v-for="index in startingTests(plan, together)" :key="index" :value="index">
          {{ textAt(plan, ['tests', index, 'id']) }}
        </option>
      </select></label
    >
    <label v-if="listAt(plan, ['tests']).length > 1" class="choice flag"
      ><input v-model="together" type="checkbox" />With the plan's other tests, graph and guideline</label
    >
    <FormGroup v-for="(group, index) in groups" :key="keyOf(group.path)" :draft :group :problems>
      <div v-if="index === 0"><button @click="addCovariate">Add a covariate</button></div>
    </FormGroup>
    <div><button class="primary" @click="start('simulate')">Run the simulation</button></div>
  </fieldset>
  <JobProgress v-if="busy" />
  <ErrorNotice :message="error" />
  <section v-if="results" ref="shown" class="card stack" aria-label="Results">
    <div class="row ends">
      <h2>Results</h2>
      <p v-if="results.attached" role="status">Attached to the plan.</p>
      <button v-else-if="attachable" :disabled="busy" @click="start('attachSimulation')">Attach to the plan</button>
    </div>
    <BlockList :blocks="results.blocks" />
  </section>
</template>
