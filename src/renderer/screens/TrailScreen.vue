<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { meetingHeading } from '../../core/present/meeting/status.ts';
import { ACTIONS } from '../../core/rules/roles.ts';
import type { Responses, TrailFilter, UserView } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import ExportDialog from '../components/ExportDialog.vue';
import JobProgress from '../components/JobProgress.vue';
import PaperField from '../components/PaperField.vue';
import SignDialog from '../components/SignDialog.vue';
import { call, useWork } from '../desk.ts';
import { paperOf } from '../papers.ts';
import { useTrial } from '../trial.ts';

const { status, can, news } = useTrial();
const trail = shallowRef<Responses['audit']>();
const users = shallowRef<UserView[]>([]);
const typed = ref<TrailFilter>({});
const filter = computed(() => ({
  ...typed.value,
  from: typed.value.from || undefined,
  to: typed.value.to || undefined,
}));
const dialog = ref<'export' | 'review'>();
const [format, paper] = [ref<'csv' | 'pdf'>('pdf'), ref<'a4' | 'letter'>('a4')];
const { busy, error, runInTurn } = useWork();
const verifying = useWork();

let asked = '';

/** Each viewing is an entry, so a double click asks once. */
async function load(): Promise<void> {
  const wanted = filter.value;
  if (busy.value && JSON.stringify(wanted) === asked) return;
  asked = JSON.stringify(wanted);
  await runInTurn(async () => {
    error.value = '';
    [trail.value, users.value] = [await call('audit', wanted), (await call('users', {})).users];
  });
}

const verify = (recompute: boolean) =>
  verifying.run(async () => {
    news.value = undefined;
    news.value = { text: ['The file verifies.', ...(await call('verify', { recompute })).checks].join('\n') };
  });

const exportTrail = (signing: { passphrase: string; warned: string; out: string }) =>
  call('exportTrail', { filter: filter.value, format: format.value, paper: paper.value, ...signing });
const review = (passphrase: string) => call('reviewTrail', { passphrase }).then(load);

onMounted(load);
</script>

<template>
  <header class="row ends">
    <h1>Audit trail</h1>
    <div class="row">
      <button :disabled="verifying.busy.value" @click="verify(false)">Verify the file</button>
      <button v-if="can('results-viewed')" :disabled="verifying.busy.value" @click="verify(true)">
        Recompute every look
      </button>
      <button @click="dialog = 'export'">Export…</button>
      <button class="primary" @click="dialog = 'review'">Record my review…</button>
    </div>
  </header>
  <JobProgress v-if="verifying.busy.value" />
  <ErrorNotice :message="error || verifying.error.value" />
  <form class="row fields" autocomplete="off" @submit.prevent="load">
    <label class="field"
      >User
      <select v-model="typed.user">
        <option :value="undefined">All</option>
        <option v-for="{ user } in users" :key="user">{{ user }}</option>
      </select></label
    >
    <label class="field"
      >Action
      <select v-model="typed.action">
        <option :value="undefined">All</option>
        <option v-for="({ label }, value) in ACTIONS" :key="value" :value>{{ label }}</option>
      </select></label
    >
    <label class="field"
      >Meeting
      <select v-model="typed.meeting">
        <option :value="undefined">All</option>
        <option v-for="own in status.meetings" :key="meetingHeading(own)" :value="own.meeting">
          {{ meetingHeading(own) }}
        </option>
      </select></label
    >
    <label class="field">From <input v-model.trim="typed.from" placeholder="YYYY-MM-DD" size="11" /></label>
    <label class="field">To <input v-model.trim="typed.to" placeholder="YYYY-MM-DD" size="11" /></label>
    <button>Filter</button>
  </form>
  <BlockList v-if="trail" :blocks="[trail.table]" />
  <ExportDialog
    v-if="dialog === 'export'"
    title="Export the trail, as filtered"
    :meaning="MEANINGS.report"
    :paper="paperOf('audit trail', `.${format}`)"
    :write="exportTrail"
    @close="dialog = undefined"
  >
    <div class="columns">
      <label class="field"
        >Format
        <select v-model="format">
          <option value="pdf">Signed PDF</option>
          <option value="csv">CSV</option>
        </select></label
      >
      <PaperField v-if="format === 'pdf'" v-model="paper" />
    </div>
  </ExportDialog>
  <SignDialog
    v-if="dialog === 'review'"
    title="Record my review"
    submit="Sign and record"
    :meaning="MEANINGS.trailReview"
    :action="review"
    @close="dialog = undefined"
  />
</template>
