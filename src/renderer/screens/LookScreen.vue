<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue';
import type { LookView } from '../../core/api.ts';
import { longDate } from '../../core/present/format.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import ErrorNotice from '../components/ErrorNotice.vue';
import SignDialog from '../components/SignDialog.vue';
import TabbedSections from '../components/TabbedSections.vue';
import { call, useWork } from '../desk.ts';
import { useTrial } from '../trial.ts';
import RecommendDialog from './RecommendDialog.vue';

const { look, taken = undefined } = defineProps<{ look: number; taken?: LookView }>();
const { status } = useTrial();
const view = shallowRef(taken);
const dialog = ref<'recommend' | 'report'>();
const exported = ref('');
const { error, run } = useWork();
const decided = computed(() => Boolean(status.value.looks.at(look - 1)?.recommendation));

const load = () => run(async () => (view.value = await call('show', { look })));

async function exportReport(passphrase: string): Promise<void> {
  exported.value = (await call('report', { look, passphrase })).file;
}

onMounted(() => view.value ?? load());
</script>

<template>
  <header class="row ends">
    <div>
      <h1>{{ view?.title ?? `Look ${look}` }}</h1>
      <p v-if="view" class="muted">
        Data to {{ longDate(view.result.cutoff) }}. Unblinded, for the closed session only.
      </p>
    </div>
    <div v-if="view" class="row">
      <button :class="{ primary: decided }" @click="dialog = 'report'">Export report…</button>
      <button v-if="!decided" class="primary" @click="dialog = 'recommend'">Record recommendation…</button>
    </div>
  </header>
  <ErrorNotice :message="error" />
  <p v-if="exported" class="notice" role="status">Signed and saved as {{ exported }}</p>
  <TabbedSections v-if="view" :sections="view.sections" />
  <RecommendDialog
    v-if="dialog === 'recommend' && view"
    :look
    :crossed="view.crossed"
    @recorded="load"
    @close="dialog = undefined"
  />
  <SignDialog
    v-if="dialog === 'report'"
    title="Export the closed report"
    submit="Sign and export"
    :meaning="MEANINGS.report"
    :action="exportReport"
    @close="dialog = undefined"
  >
    <p>The report shows results by arm. It is signed with your certificate and saved beside the trial file.</p>
  </SignDialog>
</template>
