<script setup lang="ts">
// Loading and checking data, for a look or its rehearsal, a correction, a safety review or an overrunning analysis.
import { computed, onMounted, ref, shallowRef, watch } from 'vue';
import { series } from '../../core/base/words.ts';
import { longDate } from '../../core/present/common/format.ts';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { forecastTexts } from '../../core/present/meeting/forecast.ts';
import type { MeetingView, PlanView, Responses } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import JobProgress from '../components/JobProgress.vue';
import LevelNotice from '../components/LevelNotice.vue';
import LoadedFiles from '../components/LoadedFiles.vue';
import ProgressBar from '../components/ProgressBar.vue';
import SignDialog from '../components/SignDialog.vue';
import { call, useWork } from '../desk.ts';
import DeclareDialog from '../dialogs/DeclareDialog.vue';
import PdfDialog from '../dialogs/PdfDialog.vue';
import RehearseDialog from '../dialogs/RehearseDialog.vue';
import { useDraft } from '../drafts.ts';
import { paperOf } from '../papers.ts';
import { useReading } from '../reading.ts';
import { type Purpose, useTrial } from '../trial.ts';
import RehearsalScreen from './RehearsalScreen.vue';

const { purpose } = defineProps<{ purpose: Purpose }>();
const { status, looks, go, exportAs, transfer } = useTrial();
const WORDS = {
  look: {
    title: `Prepare look ${looks.value + 1}`,
    act: `Take look ${looks.value + 1}`,
    submit: 'Sign and take the look',
    meaning: MEANINGS.look,
  },
  correction: {
    title: `Correct look ${looks.value}`,
    act: `Repeat look ${looks.value}`,
    submit: 'Sign and repeat the look',
    meaning: MEANINGS.correct,
  },
  review: {
    title: 'Prepare a safety review',
    act: 'Hold the review',
    submit: 'Sign and hold the review',
    meaning: MEANINGS.review,
  },
  overrun: {
    title: 'Prepare the overrunning analysis',
    act: 'Analyse the overrunning data',
    submit: 'Sign and analyse',
    meaning: MEANINGS.look,
  },
}[purpose];
const plan = shallowRef<PlanView>();
const { files, cutoff, uploads } = transfer;
const [acknowledge, reason] = ['acknowledgement', 'reason'].map((field) =>
  useDraft(`${purpose} after ${status.value.meetings.length} meetings ${field}`, ''),
);
const final = ref(false);
const checked = shallowRef<Responses['check']>();
const dialog = ref<'sign' | 'declare' | 'rehearse' | 'open-report'>();
const rehearsal = shallowRef<MeetingView>();
const { busy, error, run, runInTurn } = useWork();
const { reading, watched } = useReading();
const { loading } = transfer.loader;
/** Files and a date may be given while the plan is still being read. */
const isHeld = computed(() => busy.value && plan.value !== undefined);
const isReady = computed(() => !busy.value && !loading.value && files.value.length > 0);

const declarable = computed(
  () =>
    (purpose === 'look' && status.value.lock && plan.value?.plan.bands.filter(({ mayDeclare }) => mayDeclare)) || [],
);
const tables = computed(() =>
  purpose === 'review'
    ? [plan.value?.plan.subjects.table ?? '', plan.value?.plan.safety?.table ?? '']
    : (plan.value?.tables ?? []),
);
const has = (wanted: string) => checked.value?.check.findings.some(({ level }) => level === wanted) ?? false;
const consequence = computed(() => {
  if (purpose === 'review') return 'It shows safety and conduct by arm, and spends no alpha.';
  if (purpose === 'correction') return 'Both versions are kept, and every later report says so.';
  if (purpose === 'overrun') return 'It changes no decision, and no other analysis can follow it.';
  return final.value
    ? 'As the final look it spends all the alpha that is left, and no look can follow it.'
    : 'It spends part of the alpha.';
});

const decidedBlind = ref('');
const levelWarnings = computed(() => {
  const forecast = checked.value?.check.level?.[final.value ? 'final' : 'interim'];
  return forecast ? forecastTexts(forecast) : [];
});

// A check speaks only for the files and the date that it was made with.
watch([files, cutoff, loading], () => (checked.value = undefined));
watch(loading, (now) => now && (error.value = ''));

const useExample = () =>
  run(async () => {
    const examples = await call('exampleFiles', {});
    transfer.forget();
    transfer.add(examples);
    cutoff.value = status.value.example?.next?.cutoff ?? '';
  });

const refresh = () => watched(transfer.refresh, 'The files stay loaded.');

const check = () =>
  run(async () => {
    checked.value = undefined;
    await refresh();
    checked.value = await call('check', {
      purpose,
      cutoff: purpose === 'correction' ? undefined : cutoff.value,
      files: uploads(),
    });
    final.value = checked.value.check.mustBeFinal;
  });

const rehearse = () =>
  run(async () => {
    await refresh();
    dialog.value = 'rehearse';
  });

const saveFindings = () =>
  run(() =>
    exportAs(paperOf('findings', '.csv'), (out) =>
      call('exportFindings', { findings: checked.value?.check.findings ?? [], out }),
    ),
  );

function commit(passphrase: string): Promise<MeetingView> {
  const common = { files: uploads(), passphrase };
  if (purpose === 'review') return call('review', { ...common, cutoff: cutoff.value, acknowledge: acknowledge.value });
  if (purpose === 'correction')
    return call('correct', { ...common, reason: reason.value, acknowledge: acknowledge.value });
  return call('look', {
    ...common,
    cutoff: cutoff.value,
    final: final.value,
    overrun: purpose === 'overrun',
    acknowledge: acknowledge.value,
    decidedBlind: levelWarnings.value.length > 0 ? decidedBlind.value : undefined,
  });
}

async function hold(passphrase: string): Promise<void> {
  const view = await commit(passphrase);
  acknowledge.value = reason.value = '';
  // The next meeting has a transfer of its own.
  transfer.forget();
  go({ name: 'meeting', meeting: view.meeting, view });
}

onMounted(() => runInTurn(async () => (plan.value = await call('readPlan', {}))));
</script>

<template>
  <RehearsalScreen v-if="rehearsal" :view="rehearsal" @close="rehearsal = undefined" />
  <template v-else>
    <header class="row ends">
      <div>
        <h1>{{ status.lock ? WORDS.title : 'Check and rehearse the draft plan' }}</h1>
        <p class="muted">Checking shows pooled counts only, and may be repeated freely.</p>
      </div>
      <button v-if="declarable.length > 0" @click="dialog = 'declare'">Declare before loading data…</button>
    </header>
    <p v-for="(line, index) in purpose === 'look' ? plan?.declared : []" :key="index" class="notice">{{ line }}</p>
    <form class="card stack" autocomplete="off" @submit.prevent="check">
      <fieldset class="stack" :inert="isHeld">
        <div class="row ends">
          <h2>Data</h2>
          <button v-if="status.example" type="button" :disabled="busy" @click="useExample">
            Use the example's data
          </button>
        </div>
        <FileDrop
          :label="`Drop the files for ${series(tables)} here, or click to choose them`"
          multiple
          :loader="transfer.loader"
        />
        <LoadedFiles :tables :mappings="plan?.plan.tables" />
      </fieldset>
      <div class="row fields">
        <label v-if="purpose !== 'correction'" class="field"
          >Cut-off (YYYY-MM-DD) <input v-model.trim="cutoff" required :readonly="isHeld"
        /></label>
        <button :class="{ primary: !checked }" :disabled="!isReady">Check the data</button>
        <template v-if="purpose === 'look'">
          <button type="button" :disabled="!isReady || !cutoff" @click="rehearse">Rehearse…</button>
          <span class="muted small offer">A rehearsal shows the whole report on dummy arms, and spends nothing.</span>
        </template>
      </div>
      <ProgressBar v-if="reading" v-bind="reading" />
      <JobProgress v-else-if="busy && files.length > 0" />
      <ErrorNotice :message="error" />
    </form>
    <form v-if="checked" class="card stack" autocomplete="off" @submit.prevent="dialog = 'sign'">
      <div class="row ends">
        <h2>Pooled check</h2>
        <div class="row">
          <button v-if="checked.check.findings.length > 0" type="button" @click="saveFindings">
            Save findings for the data manager
          </button>
          <button v-if="purpose === 'look' && !has('error')" type="button" @click="dialog = 'open-report'">
            Export the open report…
          </button>
        </div>
      </div>
      <BlockList :blocks="checked.blocks" />
      <template v-if="status.lock && !has('error')">
        <label v-if="purpose === 'correction'" class="field"
          >What was wrong with the data <textarea v-model="reason" rows="2" required />
        </label>
        <label v-if="has('change')" class="field"
          >Why the data contradict an earlier meeting's (the closed report prints this)
          <textarea v-model="acknowledge" rows="2" required />
        </label>
        <div class="row ends">
          <label v-if="purpose === 'look'" class="choice"
            ><input v-model="final" type="checkbox" :disabled="checked.check.mustBeFinal" />This is the final
            look</label
          >
          <button class="primary">{{ WORDS.act }}…</button>
        </div>
      </template>
    </form>
  </template>
  <RehearseDialog v-if="dialog === 'rehearse'" @rehearsed="rehearsal = $event" @close="dialog = undefined" />
  <PdfDialog
    v-if="dialog === 'open-report'"
    title="Export the open report"
    kind="open report from a check"
    :meaning="MEANINGS.report"
    :issue="(options) => call('checkReport', { cutoff, files: uploads(), ...options })"
    @close="dialog = undefined"
  >
    It is made from this check, pools the arms, and takes no look.
  </PdfDialog>
  <SignDialog
    v-if="dialog === 'sign' && checked"
    :title="WORDS.act"
    :submit="WORDS.submit"
    :meaning="WORDS.meaning"
    :action="hold"
    long
    @close="dialog = undefined"
  >
    <p>
      This compares the arms with data to {{ longDate(checked.check.cutoff) }}. {{ consequence }} There is no preview
      and no undo.
    </p>
    <p v-if="purpose === 'look'" class="muted">To try the report on dummy arms first, cancel and click “Rehearse…”.</p>
    <LevelNotice v-model="decidedBlind" :warnings="levelWarnings" />
  </SignDialog>
  <DeclareDialog
    v-if="dialog === 'declare'"
    :bands="declarable"
    @declared="plan = $event"
    @close="dialog = undefined"
  />
</template>

<style scoped>
.offer {
  padding-bottom: 0.55rem;
}
</style>
