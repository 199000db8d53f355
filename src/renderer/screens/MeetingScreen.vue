<script setup lang="ts">
import { Download, Presentation } from '@lucide/vue';
import { computed, onMounted, provide, ref, shallowRef, watch } from 'vue';
import { capitalised } from '../../core/base/words.ts';
import { longDate } from '../../core/present/common/format.ts';
import { type Meeting, meetingName } from '../../core/rules/meetings.ts';
import type { MeetingView } from '../../core/service/api.ts';
import CommentEditor from '../components/CommentEditor.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import JobProgress from '../components/JobProgress.vue';
import MinutesPanel from '../components/MinutesPanel.vue';
import SectionTabs from '../components/SectionTabs.vue';
import SlideShow from '../components/SlideShow.vue';
import SubjectExplorer from '../components/SubjectExplorer.vue';
import { call, useWork } from '../desk.ts';
import RecommendDialog from '../dialogs/RecommendDialog.vue';
import ReportDialog from '../dialogs/ReportDialog.vue';
import { EXPORTER } from '../exporter.ts';
import { useKeys } from '../keys.ts';
import { paperOf } from '../papers.ts';
import { useTrial } from '../trial.ts';

const { meeting, taken } = defineProps<{ meeting: Meeting; taken?: MeetingView }>();
const { status, coded, can, go, exportAs } = useTrial();
const view = shallowRef(coded.value ? undefined : taken);
const dialog = ref<'recommend' | 'report' | 'slides'>();
const revision = ref<number>();
const { busy, error, run, runInTurn } = useWork();
const summary = computed(() => status.value.meetings.find((own) => meetingName(own.meeting) === meetingName(meeting)));
const decided = computed(() => summary.value?.decided ?? false);
const awaitsRecommendation = computed(() => !decided.value && !summary.value?.overrun);

const MINUTES = { id: 'minutes', title: 'Attendance and minutes', blocks: [] };
const writable = computed(() => status.value.stage !== 'closed' && view.value?.revision === view.value?.revisions);

const wanted = () => ({ meeting, revision: revision.value, coded: coded.value });
let shown = wanted();

const load = () =>
  runInTurn(async () => {
    try {
      const asked = wanted();
      [view.value, shown, error.value] = [await call('show', asked), asked, ''];
    } finally {
      // Named arms must not stay on a screen that says they are coded, nor one version under another's name.
      if (shown.coded !== coded.value || shown.revision !== revision.value) view.value = undefined;
    }
  });

const exportDerived = () =>
  run(() =>
    exportAs(paperOf('derived data UNBLINDED', '.csv', meeting), (out) => call('exportDerived', { meeting, out })),
  );

provide(EXPORTER, {
  table: (table) =>
    run(() => exportAs(paperOf('table', '.csv', meeting), (out) => call('exportTable', { meeting, table, out }))),
  chart: (png) =>
    run(() => exportAs(paperOf('chart', '.png', meeting), (out) => call('exportChart', { meeting, png, out }))),
});
useKeys({ F5: () => (dialog.value ??= 'slides') });
watch([coded, revision], load);
onMounted(() => view.value ?? load());
</script>

<template>
  <header class="row ends">
    <div>
      <h1>{{ view?.title ?? capitalised(meetingName(meeting)) }}</h1>
      <p v-if="view" class="muted">Data to {{ longDate(view.result.cutoff) }}. Unblinded.</p>
    </div>
    <div v-if="view" class="row">
      <label class="choice"><input v-model="coded" type="checkbox" :disabled="busy" />Code arms</label>
      <select v-if="view.revisions > 1" v-model="revision" aria-label="Version">
        <option :value="undefined">Latest version</option>
        <option v-for="earlier in view.revisions - 1" :key="earlier" :value="earlier">Version {{ earlier }}</option>
      </select>
      <button title="F5" @click="dialog = 'slides'"><Presentation />Present</button>
      <button
        v-if="!decided && status.stage !== 'closed' && meeting.kind === 'look' && can('look-corrected')"
        @click="go({ name: 'transfer', purpose: 'correction' })"
      >
        Correct…
      </button>
      <button :class="{ primary: !awaitsRecommendation }" @click="dialog = 'report'"><Download />Export report…</button>
      <button v-if="awaitsRecommendation" class="primary" @click="dialog = 'recommend'">Record recommendation…</button>
    </div>
  </header>
  <ErrorNotice :message="error" />
  <JobProgress v-if="busy && !view" />
  <p v-else-if="!view"><button @click="load">Show the results</button></p>
  <template v-if="view">
    <SubjectExplorer :shown="{ meeting, revision: view.revision, coded }">
      <SectionTabs v-slot="{ section }" :sections="[...view.sections, MINUTES]">
        <MinutesPanel v-if="section.id === MINUTES.id" :view :decided :writable :reload="load" />
        <CommentEditor
          v-else-if="writable && !coded && can('comment-written')"
          :view
          :section="section.id ?? ''"
          :decided
          :reload="load"
        />
        <p v-if="section.id === 'data' && meeting.kind === 'look' && can('derived-data-exported')" class="row derived">
          <button :disabled="busy" @click="exportDerived">Export the derived data</button>
          <span class="muted"
            >A CSV file of one row a subject{{ view.revisions > 1 ? ', from the latest version' : '' }}. It is
            unblinded, and the trail says so.</span
          >
        </p>
      </SectionTabs>
    </SubjectExplorer>
    <RecommendDialog
      v-if="dialog === 'recommend'"
      :meeting
      :crossed="view.crossed"
      :cost="view.cost"
      :droppable="view.droppable"
      :coded
      :notes="view.notes"
      @recorded="load"
      @close="dialog = undefined"
    />
    <ReportDialog v-if="dialog === 'report'" :meeting :decided @close="dialog = undefined" />
    <SlideShow v-if="dialog === 'slides'" :title="view.title" :sections="view.sections" @close="dialog = undefined" />
  </template>
</template>

<style scoped>
.derived {
  margin-bottom: 1rem;
}
</style>
