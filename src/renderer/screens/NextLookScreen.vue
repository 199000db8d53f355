<script setup lang="ts">
import { computed, onMounted, ref, shallowRef, watch } from 'vue';
import type { PlanView, Responses, Upload } from '../../core/api.ts';
import { longDate, series, whole } from '../../core/present/format.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import JobProgress from '../components/JobProgress.vue';
import SignDialog from '../components/SignDialog.vue';
import { call, useWork } from '../desk.ts';
import { useTrial } from '../trial.ts';
import DeclareDialog from './DeclareDialog.vue';

const { status, go } = useTrial();
const number = status.value.looks.length + 1;
const plan = shallowRef<PlanView>();
const files = shallowRef<Upload[]>([]);
const [cutoff, acknowledge, final] = [ref(''), ref(''), ref(false)];
const checked = shallowRef<Responses['check']>();
const dialog = ref<'look' | 'declare'>();
const { busy, error, run } = useWork();

const declarable = computed(() => plan.value?.plan.bands.filter(({ mayDeclare }) => mayDeclare) ?? []);
const has = (wanted: string) => checked.value?.check.findings.some(({ level }) => level === wanted) ?? false;

// A check speaks only for the files and the date that it was made with.
watch([files, cutoff], () => (checked.value = undefined));

function add(uploads: Upload[]): void {
  files.value = [...files.value.filter(({ file }) => !uploads.some((upload) => upload.file === file)), ...uploads];
}

const useExample = () =>
  run(async () => {
    files.value = await call('exampleFiles', {});
    cutoff.value = status.value.example?.next?.cutoff ?? '';
  });

const check = () =>
  run(async () => {
    checked.value = await call('check', { cutoff: cutoff.value, files: files.value });
    final.value = checked.value.check.mustBeFinal;
  });

async function look(passphrase: string): Promise<void> {
  const request = { cutoff: cutoff.value, files: files.value, final: final.value, passphrase };
  const view = await call('look', { ...request, acknowledge: has('change') ? acknowledge.value : undefined });
  go({ name: 'look', look: view.result.look, view });
}

onMounted(() => run(async () => (plan.value = await call('readPlan', {}))));
</script>

<template>
  <header class="row ends">
    <div>
      <h1>{{ status.lock ? `Prepare look ${number}` : 'Check data against the draft plan' }}</h1>
      <p class="muted">Checking shows pooled counts only, and may be repeated freely.</p>
    </div>
    <button v-if="status.lock && declarable.length > 0" @click="dialog = 'declare'">
      Declare before loading data…
    </button>
  </header>
  <p v-for="(line, index) in plan?.declared" :key="index" class="notice">{{ line }}</p>
  <form class="card stack" autocomplete="off" @submit.prevent="check">
    <fieldset class="stack" :inert="busy">
      <div class="row ends">
        <h2>Data</h2>
        <button v-if="status.example" type="button" @click="useExample">Use the example's data</button>
      </div>
      <FileDrop
        :label="`Drop the files for ${series(plan?.tables ?? [])} here, or click to choose them`"
        multiple
        @chosen="add"
      />
      <div v-for="upload in files" :key="upload.file" class="row">
        <strong>{{ upload.file }}</strong>
        <span class="muted">{{ whole(upload.bytes.length) }} bytes</span>
        <button
          type="button"
          class="quiet"
          :aria-label="`Remove ${upload.file}`"
          @click="files = files.filter((other) => other !== upload)"
        >
          Remove
        </button>
      </div>
    </fieldset>
    <div class="row fields">
      <label class="field">Cut-off (YYYY-MM-DD) <input v-model.trim="cutoff" required :readonly="busy" /></label>
      <button :class="{ primary: !checked }" :disabled="busy || files.length === 0">
        {{ busy ? 'Checking…' : 'Check the data' }}
      </button>
    </div>
    <JobProgress v-if="busy && files.length > 0" />
    <ErrorNotice :message="error" />
  </form>
  <form v-if="checked" class="card stack" autocomplete="off" @submit.prevent="dialog = 'look'">
    <h2>Pooled check</h2>
    <BlockList :blocks="checked.blocks" />
    <template v-if="status.lock && !has('error')">
      <label v-if="has('change')" class="field">
        Why the data contradict the last look's (the closed report prints this)
        <textarea v-model="acknowledge" rows="2" required />
      </label>
      <div class="row ends">
        <label class="choice"
          ><input v-model="final" type="checkbox" :disabled="checked.check.mustBeFinal" />This is the final look</label
        >
        <button class="primary">Take look {{ number }}…</button>
      </div>
    </template>
  </form>
  <SignDialog
    v-if="dialog === 'look'"
    :title="`Take look ${number}`"
    submit="Sign and take the look"
    :meaning="MEANINGS.look"
    :action="look"
    long
    @close="dialog = undefined"
  >
    <p>
      This compares the arms with data to {{ longDate(cutoff) }}.
      {{
        final
          ? 'As the final look it spends all the alpha that is left, and no look can follow it.'
          : 'It spends part of the alpha.'
      }}
      There is no preview and no undo.
    </p>
  </SignDialog>
  <DeclareDialog
    v-if="dialog === 'declare'"
    :bands="declarable"
    @declared="plan = $event"
    @close="dialog = undefined"
  />
</template>
