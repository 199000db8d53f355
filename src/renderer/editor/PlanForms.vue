<script setup lang="ts">
// The questions and the full form: two views of one draft.
import { computed, nextTick, provide, ref, shallowRef, useTemplateRef } from 'vue';
import { counted } from '../../core/data/findings.ts';
import type { Responses, Upload } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import PlanWarnings from '../components/PlanWarnings.vue';
import SectionCards from '../components/SectionCards.vue';
import TabList from '../components/TabList.vue';
import { call, useWork } from '../desk.ts';
import { useLoader } from '../reading.ts';
import AddPart from './AddPart.vue';
import { EDITING } from './editing.ts';
import { allFields, type Group, keyOf } from './fields.ts';
import FormGroup from './FormGroup.vue';
import { PlanForm, TABS } from './plan-form.ts';
import { inLabels, placeProblems } from './problems.ts';
import { fillEmptyParts, keepHeaders, takeProposal } from './proposal.ts';
import { questionsOf, STEPS } from './questions.ts';
import { REMARKS } from './remarks.ts';
import SampleGrid from './SampleGrid.vue';
import SideBySide from './SideBySide.vue';
import SimulationPanel from './SimulationPanel.vue';
import { answersOf, sizeText } from './size-fields.ts';
import { type Begun, forgetTable } from './state.ts';
import { usePreview } from './use-preview.ts';
import { useShownProblems } from './use-shown-problems.ts';

const MAPPING = ['Data', 'Trial', 'Tables', 'Endpoints', 'Safety', 'Conduct'];

const { state, underWay } = defineProps<{
  state: Begun;
  title: string;
  submit: string;
  underWay?: boolean;
  kept: boolean;
}>();
const emit = defineEmits<{ done: [] }>();
const [asking, place] = [ref(state.template !== undefined), ref(0)];
const [sampled, files] = [shallowRef<Responses['propose']>(), shallowRef<Upload[]>([])];
const top = useTemplateRef('top');
const { busy, error, runInTurn } = useWork();
const { preview, sizings, due, problems: found, failure } = usePreview(() => state);
const { shown, revealed, reveal, enter, leave } = useShownProblems(() => state.plan);

const samples = computed(
  () =>
    sampled.value?.samples ??
    state.headers.map(({ name, columns }) => ({
      name,
      rows: 0,
      columns: columns.map((name) => ({ name, values: [] })),
    })),
);
/** The editor chooses a band's limits itself. */
const notes = computed(() => sampled.value?.proposal.notes.filter((note) => !note.includes('"limits"')) ?? []);
const full = computed(() => new PlanForm(state, samples.value, sizings.value).groups());
const pages = computed((): Record<string, Group[] | undefined> => {
  const [groups, proposal] = [Object.values(full.value).flat(), sampled.value?.proposal];
  return asking.value ? questionsOf({ state, groups, proposal, sizing: sizings.value.get(0) }) : full.value;
});
const names = computed(() => (asking.value ? [...STEPS, 'In words'] : [...TABS, 'In words', 'Simulate']));
const page = computed(() => names.value[place.value]);
const groups = computed(() => pages.value[page.value] ?? []);

// Which faults a trial that is under way may keep is settled when its amendment is compared.
const faults = computed(() => preview.value?.faults ?? []);
const toMend = computed(() => [...found.value, ...(underWay ? [] : faults.value)]);
const warnings = computed(() =>
  [...(underWay ? faults.value : []), ...(preview.value?.warnings ?? [])].map((warning) =>
    inLabels(Object.values(full.value).flat(), warning),
  ),
);
const everyGroup = computed(() => names.value.flatMap((name) => pages.value[name] ?? []));
const placed = computed(() => placeProblems(everyGroup.value, toMend.value));
const problems = computed(() => shown(everyGroup.value, placed.value));
const countOn = (name: string, among: Map<string, string[]>) =>
  (pages.value[name] ?? [])
    .flatMap(({ path, fields }) => [path, ...allFields(fields).map((field) => field.path)])
    .filter((path) => among.has(keyOf(path))).length;
const labels = computed(() =>
  names.value.map((name) =>
    countOn(name, problems.value) ? `${name} (${countOn(name, problems.value)} to mend)` : name,
  ),
);
const isComplete = computed(() => preview.value && toMend.value.length === 0 && due.value.length === 0);
const standing = computed(() => {
  if (toMend.value.length === 0) return isComplete.value ? 'The plan is complete.' : 'Checking…';
  return `${counted(toMend.value.length, 'thing')} ${problems.value.size > 0 ? 'to mend' : 'still to give'}.`;
});
const unplaced = computed(() => {
  const sentences = problems.value.get('') ?? [];
  return sentences.length > 0 && asking.value ? ['Mend these in the full form:', ...sentences] : sentences;
});

provide(
  REMARKS,
  computed(() => preview.value?.remarks ?? {}),
);
provide(EDITING, { plan: () => state.plan, typed: () => state.typed, enter, leave });

async function turnTo(next: number): Promise<void> {
  place.value = next;
  await nextTick();
  top.value?.scrollIntoView({ block: 'end' });
}

async function showProblems(): Promise<void> {
  reveal();
  await turnTo(
    Math.max(
      0,
      names.value.findIndex((name) => countOn(name, placed.value)),
    ),
  );
  top.value?.parentElement?.querySelector('.problem')?.scrollIntoView({ block: 'center' });
}

const sample = (chosen: Upload[]) =>
  runInTurn(async () => {
    // Files may come one after another, and a new one takes the place of its namesake.
    const all = [...files.value.filter(({ file }) => !chosen.some((own) => own.file === file)), ...chosen];
    [sampled.value, files.value] = [await call('propose', { files: all }), all];
    keepHeaders(state, sampled.value.samples);
    if (asking.value) fillEmptyParts(state, sampled.value.proposal);
  });

const loader = useLoader((chosen) => void sample(chosen));

function forgetSamples(): void {
  [sampled.value, files.value] = [undefined, []];
  keepHeaders(state, []);
}

/** Boundaries never stand beside answers that are not theirs. */
const boundariesOf = (index: number) =>
  due.value.includes(index) && !sizings.value.get(index)?.size ? [] : (preview.value?.charts.at(index) ?? []);
const sizeWords = (index: number) => {
  const size = sizings.value.get(index)?.size;
  return size && sizeText(state, index, size);
};
/** Each part of the page that has boundaries beside it, with its test. */
const designs = computed(() => {
  if (page.value === 'Tests') return groups.value.map((group) => [group]);
  return page.value === 'Design' && groups.value.length > 1 ? [groups.value] : undefined;
});
</script>

<template>
  <span ref="top" class="unseen" />
  <header class="row ends">
    <div>
      <h1>{{ title }}</h1>
      <p class="muted">
        <span role="status">{{ standing }}</span>
        <button v-if="toMend.length > 0" class="quiet" @click="showProblems">
          {{ revealed ? 'Go to the first' : 'Show me' }}
        </button>
        {{ kept ? 'Your work is kept if you leave.' : '' }}
      </p>
    </div>
    <div class="row">
      <slot name="actions" />
      <button v-if="state.template" @click="[asking, place] = [!asking, 0]">
        {{ asking ? 'Full form' : 'Questions' }}
      </button>
      <button class="primary" :disabled="!isComplete" @click="emit('done')">{{ submit }}</button>
    </div>
  </header>
  <slot />
  <TabList v-model="place" :labels />
  <ErrorNotice :message="error" />
  <ErrorNotice :message="[failure, ...unplaced].filter(Boolean).join('\n')" live />
  <PlanWarnings :warnings />
  <div :key="page" class="stack">
    <template v-if="designs">
      <SideBySide v-for="(own, index) in designs" :key="index" :label="`Boundaries of test ${index + 1}`">
        <FormGroup v-for="group in own" :key="keyOf(group.path)" :draft="state.plan" :group :problems />
        <template #beside>
          <p v-if="sizeWords(index)" class="notice">{{ sizeWords(index) }}</p>
          <BlockList v-if="boundariesOf(index).length > 0" :blocks="boundariesOf(index)" />
          <p v-else class="muted">The boundaries appear here, as a table and a chart, once the test is complete.</p>
        </template>
      </SideBySide>
    </template>
    <SideBySide v-else-if="MAPPING.includes(page)" label="Sample data">
      <FormGroup
        v-for="group in groups"
        :key="keyOf(group.path)"
        :draft="state.plan"
        :group
        :problems
        @removed="group.path[0] === 'tables' && forgetTable(state, String(group.path[1]))"
      />
      <AddPart :state :page />
      <template #beside>
        <FileDrop :label="busy ? 'Reading…' : 'Drop sample files here, or click to choose them'" multiple :loader />
        <p v-if="samples.length === 0" class="muted">
          Use a transfer or a test transfer. Columns and codes are then picked from lists, and proposed where the files
          follow ADaM or REDCap.
        </p>
        <p v-else class="small muted">
          Samples: {{ samples.map(({ name }) => name).join(', ') }}.
          {{ sampled ? '' : 'Only their headers were kept. Drop them again to see rows and codes.' }}
          <button class="quiet" @click="forgetSamples">Forget them</button>
        </p>
        <template v-if="sampled">
          <SampleGrid :files :plan="state.plan" />
          <div v-if="!asking">
            <button @click="takeProposal(state, sampled.proposal)">Use the proposed mapping</button>
          </div>
          <template v-if="notes.length > 0">
            <h3>To check in the proposal</h3>
            <p v-for="note in notes" :key="note" class="small">{{ note }}</p>
          </template>
        </template>
      </template>
    </SideBySide>
    <SimulationPanel v-else-if="page === 'Simulate'" :plan="state.plan" :answers="(test) => answersOf(state, test)" />
    <template v-else-if="page === 'In words'">
      <SectionCards v-if="isComplete && preview" :sections="preview.sections" />
      <p v-else class="muted">The plan appears here in words once nothing is left to mend.</p>
    </template>
    <template v-else>
      <FormGroup v-for="group in groups" :key="keyOf(group.path)" :draft="state.plan" :group :problems>
        <BlockList v-if="group.path[0] === 'graph' && preview?.graph.length" :blocks="preview.graph" />
      </FormGroup>
    </template>
    <AddPart v-if="!MAPPING.includes(page)" :state :page />
    <div v-if="asking && place < STEPS.length">
      <button @click="turnTo(place + 1)">Next: {{ place === 0 ? 'the data' : 'the plan in words' }}</button>
    </div>
  </div>
</template>

<style scoped>
header {
  position: sticky;
  z-index: 1;
  top: 0;
  padding: var(--space-2) 0;
  background: white;
}
/* The form must not move as this button comes and goes. */
header p button {
  padding-block: 0;
  border: 0;
}
/* What takes the focus must not lie under the header. */
.stack :deep(*) {
  scroll-margin-top: 7rem;
}
</style>
