<script setup lang="ts">
import { computed, provide, reactive, ref, shallowRef, watch } from 'vue';
import { counted } from '../../core/data/findings.ts';
import type { PlanPreview, Responses, Upload } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import PlanWarnings from '../components/PlanWarnings.vue';
import SectionCards from '../components/SectionCards.vue';
import TabList from '../components/TabList.vue';
import { call, useWork } from '../desk.ts';
import { catalogue, statisticsFor } from './catalogue.ts';
import {
  allFields,
  type Draft,
  type Group,
  jsonUpload,
  keyOf,
  keysAt,
  listAt,
  type Path,
  setAt,
  textAt,
} from './fields.ts';
import FormGroup from './FormGroup.vue';
import { newPlan, PlanForm, TABS } from './plan-form.ts';
import { placeProblems } from './problems.ts';
import { REMARKS } from './remarks.ts';
import SimulationPanel from './SimulationPanel.vue';
import { unusedTestId } from './test-names.ts';

const { text, underWay } = defineProps<{ title: string; submit: string; text?: string; underWay?: boolean }>();
const emit = defineEmits<{ done: [plan: Upload]; cancel: [] }>();
const draft = reactive<Draft>(text ? (JSON.parse(text) as Draft) : newPlan());
const sampled = shallowRef<Responses['propose']>();
const preview = shallowRef<PlanPreview>();
const [tab, endpointName, notes] = [ref(0), ref(''), ref<string[]>([])];
const [tableName, namedTables] = [ref(''), ref<string[]>([])];
const { busy, error, run } = useWork();

const form = computed(() => new PlanForm(draft, sampled.value?.samples ?? [], namedTables.value));
const groups = computed(() => form.value.groups());
// Which faults a trial that is under way may keep is settled when its amendment is compared.
const faults = computed(() => preview.value?.faults ?? []);
const toMend = computed(() => [...(preview.value?.problems ?? []), ...(underWay ? [] : faults.value)]);
const warnings = computed(() => [...(underWay ? faults.value : []), ...(preview.value?.warnings ?? [])]);
const problems = computed(() => placeProblems(Object.values(groups.value).flat(), toMend.value));
const labels = computed(() => [
  ...TABS.map((name) => {
    const count = groups.value[name]
      .flatMap(({ path, fields }) => [path, ...allFields(fields).map((field) => field.path)])
      .filter((path) => problems.value.has(keyOf(path))).length;
    return count > 0 ? `${name} (${count} to mend)` : name;
  }),
  'In words',
  'Simulate',
]);

provide(
  REMARKS,
  computed(() => preview.value?.remarks ?? {}),
);

watch(
  () => JSON.stringify(draft),
  async (json, _, onStale) => {
    let stale = false;
    onStale(() => (stale = true));
    const next = await call('previewPlan', { plan: JSON.parse(json) });
    if (stale) return;
    // Charts that have not changed are kept, so that a keystroke does not draw every test's again.
    const charts = next.charts.map((blocks, index) => {
      const shown = preview.value?.charts.at(index);
      return shown && JSON.stringify(shown) === JSON.stringify(blocks) ? shown : blocks;
    });
    preview.value = { ...next, charts };
  },
  { immediate: true },
);

const sample = (files: Upload[]) => run(async () => (sampled.value = await call('propose', { files })));

function useProposal(): void {
  const { notes: toDecide = [], ...mapping } = sampled.value?.proposal ?? {};
  Object.assign(draft, JSON.parse(JSON.stringify(mapping)));
  notes.value = toDecide;
}

const append = (path: Path, item: object) => setAt(draft, path, [...listAt(draft, path), item]);
const numbered = (path: Path, stem: string) => `${stem}-${listAt(draft, path).length + 1}`;
const firstEndpoint = () => form.value.endpoints.at(0);

function addTable(): void {
  namedTables.value.push(tableName.value);
  tableName.value = '';
}

function forgetTable({ path: [part, name] }: Group): void {
  if (part !== 'tables') return;
  namedTables.value = namedTables.value.filter((own) => own !== name);
  if (keysAt(draft, ['tables']).length === 0) delete draft.tables;
}

function addEndpoint(): void {
  if (!form.value.endpoints.includes(endpointName.value))
    setAt(draft, ['endpoints', endpointName.value], { kind: catalogue.value.endpoints[0].name });
  endpointName.value = '';
}

const addTest = () =>
  append(['tests'], {
    id: unusedTestId(draft),
    endpoint: firstEndpoint(),
    statistic: { kind: statisticsFor(textAt(draft, ['endpoints', firstEndpoint() ?? '', 'kind'])).at(0)?.name },
    boundary: { alpha: 0.05, sides: 2, rule: { family: 'obrien-fleming' } },
  });
const addBand = () =>
  append(['bands'], {
    id: numbered(['bands'], 'band'),
    endpoint: firstEndpoint(),
    alpha: 0.05,
    rule: { family: 'per-look' },
    replicates: 100_000,
    seed: 1,
  });
const addCurve = (band: Path) => append([...band, 'components'], { id: numbered([...band, 'components'], 'curve') });
const finish = () => emit('done', jsonUpload('The plan', draft));
</script>

<template>
  <header class="row ends">
    <div>
      <h1>{{ title }}</h1>
      <p class="muted" role="status">
        {{ toMend.length > 0 ? `${counted(toMend.length, 'thing')} to mend` : 'The plan is complete.' }}
      </p>
    </div>
    <div class="row">
      <button @click="emit('cancel')">Cancel</button>
      <button class="primary" :disabled="!preview || toMend.length > 0" @click="finish">{{ submit }}</button>
    </div>
  </header>
  <TabList v-model="tab" :labels />
  <ErrorNotice :message="[error, ...(problems.get('') ?? [])].filter(Boolean).join('\n')" />
  <PlanWarnings :warnings />
  <template v-if="tab < 2">
    <FileDrop
      :label="busy ? 'Reading…' : 'Drop sample files here, or click to choose them, to pick columns from lists'"
      multiple
      @chosen="sample"
    />
    <p v-if="sampled" class="row">
      Samples: {{ sampled.samples.map(({ name }) => name).join(', ') }}.
      <button @click="useProposal">Use the proposed mapping</button>
    </p>
  </template>
  <p v-if="notes.length > 0 && (tab < 3 || ['Safety', 'Conduct'].includes(TABS[tab]))" class="notice">
    {{ notes.join('\n') }}
  </p>
  <template v-if="tab < TABS.length">
    <FormGroup
      v-for="(group, index) in groups[TABS[tab]]"
      :key="keyOf(group.path)"
      :draft
      :group
      :problems
      @removed="forgetTable(group)"
    >
      <BlockList v-if="TABS[tab] === 'Tests'" :blocks="preview?.charts.at(index) ?? []" />
      <BlockList v-if="group.path[0] === 'graph' && preview?.graph.length" :blocks="preview.graph" />
      <div v-if="TABS[tab] === 'Bands' && group.path.length === 2">
        <button @click="addCurve(group.path)">Add a curve, for a joint band</button>
      </div>
    </FormGroup>
    <form v-if="TABS[tab] === 'Tables'" class="row fields" autocomplete="off" @submit.prevent="addTable">
      <label class="field">Name of a new table <input v-model.trim="tableName" required /></label>
      <button>Add table</button>
      <p class="small muted">Each table that the plan reads is listed here. Add one to give a file a lasting name.</p>
    </form>
    <form v-if="TABS[tab] === 'Endpoints'" class="row fields" autocomplete="off" @submit.prevent="addEndpoint">
      <label class="field"
        >Id of a new endpoint
        <input
          v-model.trim="endpointName"
          required
          pattern="[\p{L}\p{N}][\p{L}\p{N}_ \-]*"
          title="Letters, digits, spaces, _ and -"
      /></label>
      <button>Add endpoint</button>
    </form>
    <div v-if="TABS[tab] === 'Tests'"><button @click="addTest">Add test</button></div>
    <div v-if="TABS[tab] === 'Bands'"><button @click="addBand">Add band</button></div>
  </template>
  <SimulationPanel v-else-if="tab > TABS.length" :plan="draft" />
  <SectionCards v-else-if="preview?.sections.length" :sections="preview.sections" />
  <p v-else class="muted">The plan appears here in words once nothing is left to mend.</p>
</template>
