<script setup lang="ts">
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Problem } from '../../core/keys/problems.ts';
import type { Block } from '../../core/present/common/document.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import JobProgress from '../components/JobProgress.vue';
import { call, useWork } from '../desk.ts';
import { useDraft } from '../drafts.ts';
import { type Draft, jsonUpload, keyOf, listAt, setAt, textAt } from './fields.ts';
import FormGroup from './FormGroup.vue';
import { placeProblems } from './problems.ts';
import { scenarioGroups, withRows } from './scenario-form.ts';
import { hasJointRules, scenarioFor, startingTests } from './scenario-start.ts';
import ScenarioRows from './ScenarioRows.vue';
import type { Answers } from './state.ts';

const { plan, answers } = defineProps<{ plan: Draft; attachable?: boolean; answers?: (test: number) => Answers }>();
const together = useDraft('scenario of the whole plan', () => hasJointRules(plan));
const chosen = useDraft('scenario test', 0);
const test = computed({
  get: () => (startingTests(plan, together.value).includes(chosen.value) ? chosen.value : 0),
  set: (index) => (chosen.value = index),
});
const suggested = computed(() => scenarioFor(plan, test.value, together.value, answers?.(test.value)));
/** Only the keys that were changed, so that the rest follow the plan as it is edited. Null is a key taken out. */
const edits = useDraft<Draft>(() => `scenario for ${textAt(plan, ['tests', test.value, 'id'])}`, {});
const { changed } = edits;
/** What starting again took away. */
const undone = shallowRef<Draft>();
const draft = ref<Draft>({});
const found = shallowRef<Problem[]>([]);
const results = shallowRef<{ blocks: Block[]; attached: boolean }>();
const [form, shown] = [useTemplateRef('form'), useTemplateRef('shown')];
const { busy, error, run } = useWork();
const groups = computed(() => scenarioGroups(draft.value));
const problems = computed(() => placeProblems(withRows(groups.value), found.value));

/** Further endpoints go with the plan's other tests, and wait for them to come back. */
const applies = (key: string) => key !== 'endpoints' || key in suggested.value;

function rebuild(): void {
  const entries = Object.entries({ ...suggested.value, ...edits.value });
  const kept = entries.filter(([key, value]) => value !== null && applies(key));
  [draft.value, found.value] = [JSON.parse(JSON.stringify(Object.fromEntries(kept))) as Draft, []];
}

function replaceEdits(next: Draft): void {
  [undone.value, edits.value] = [edits.value, next];
  rebuild();
}

watch(test, () => (undone.value = undefined));
watch(suggested, rebuild, { immediate: true });
watch(
  () => JSON.stringify(draft.value),
  (json) => {
    // Results never stand beside a scenario that is not theirs.
    results.value = undefined;
    const [now, from] = [JSON.parse(json) as Draft, suggested.value];
    const differing = Object.keys({ ...from, ...now }).filter(
      (key) => JSON.stringify(now[key]) !== JSON.stringify(from[key]),
    );
    edits.value = Object.fromEntries([
      ...Object.entries(edits.value).filter(([key]) => !applies(key)),
      ...differing.map((key): [string, unknown] => [key, now[key] ?? null]),
    ]);
  },
);

const start = (method: 'simulate' | 'attachSimulation') =>
  run(async () => {
    const scenario = jsonUpload('The scenario', draft.value);
    found.value = await call('checkScenario', { scenario: draft.value });
    if (found.value.length > 0) {
      await nextTick();
      form.value?.querySelector('.problem')?.scrollIntoView({ block: 'center' });
      throw new Error(problems.value.get('')?.join('\n') ?? 'Mend the marked fields.');
    }
    results.value = { blocks: (await call(method, { scenario })).blocks, attached: method !== 'simulate' };
    await nextTick();
    shown.value?.scrollIntoView();
  });

const addCovariate = () =>
  setAt(draft.value, ['covariates'], [...listAt(draft.value, ['covariates']), { distribution: 'normal' }]);
</script>

<template>
  <fieldset ref="form" class="stack" :disabled="busy" aria-label="Scenario">
    <div class="row ends">
      <p class="muted">
        It starts from the plan's design and schedule. What you change here is kept, and does not change the plan.
      </p>
      <button v-if="changed" class="quiet" @click="replaceEdits({})">Start again from the plan</button>
      <button v-else-if="undone" class="quiet" @click="replaceEdits(undone)">Bring back my scenario</button>
    </div>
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
      <ScenarioRows v-if="group.lists" :draft :lists="group.lists" :problems :fields="group.fields">
        <button v-if="index === 1" class="quiet" @click="addCovariate">+ Add a covariate</button>
      </ScenarioRows>
    </FormGroup>
    <div><button class="primary" @click="start('simulate')">Run the simulation</button></div>
  </fieldset>
  <JobProgress v-if="busy" />
  <ErrorNotice :message="error" :live="found.length > 0 && !problems.has('')" />
  <section v-if="results" ref="shown" class="card stack" aria-label="Results">
    <div class="row ends">
      <h2>Results</h2>
      <p v-if="results.attached" role="status">Attached to the plan.</p>
      <button v-else-if="attachable" :disabled="busy" @click="start('attachSimulation')">Attach to the plan</button>
    </div>
    <BlockList :blocks="results.blocks" />
  </section>
</template>
