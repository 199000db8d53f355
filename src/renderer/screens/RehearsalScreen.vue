<script setup lang="ts">
// A look on dummy arms. It is stored nowhere, and nothing but its marked report can be saved from it.
import { onMounted, ref, useTemplateRef } from 'vue';
import { longDate } from '../../core/present/common/format.ts';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import type { MeetingView } from '../../core/service/api.ts';
import RehearsalBanner from '../components/RehearsalBanner.vue';
import SectionTabs from '../components/SectionTabs.vue';
import SlideShow from '../components/SlideShow.vue';
import { call } from '../desk.ts';
import PdfDialog from '../dialogs/PdfDialog.vue';
import { useKeys } from '../keys.ts';

defineProps<{ view: MeetingView }>();
const emit = defineEmits<{ close: [] }>();
const dialog = ref<'report' | 'slides'>();
const header = useTemplateRef('header');

useKeys({ F5: () => (dialog.value ??= 'slides') });
onMounted(() => {
  const main = header.value?.closest('main');
  main?.scrollTo(0, 0);
  main?.focus();
});
</script>

<template>
  <RehearsalBanner class="pinned" />
  <header ref="header" class="row ends">
    <div>
      <h1>{{ view.title }}</h1>
      <p class="muted">Data to {{ longDate(view.result.cutoff) }}. It is gone when you leave this screen.</p>
    </div>
    <div class="row">
      <button @click="emit('close')">Back to the data</button>
      <button title="F5" @click="dialog = 'slides'">Present</button>
      <button class="primary" @click="dialog = 'report'">Export the rehearsal…</button>
    </div>
  </header>
  <SectionTabs :sections="view.sections" />
  <PdfDialog
    v-if="dialog === 'report'"
    title="Export the REHEARSAL report"
    kind="rehearsal"
    :meaning="MEANINGS.rehearsal"
    :issue="(options) => call('rehearsalReport', options)"
    @close="dialog = undefined"
  >
    This is the closed report on dummy arms, for the board to approve its form. Every page says REHEARSAL.
  </PdfDialog>
  <SlideShow
    v-if="dialog === 'slides'"
    :title="view.title"
    :sections="view.sections"
    rehearsal
    @close="dialog = undefined"
  />
</template>

<style scoped>
.pinned {
  position: sticky;
  z-index: 2;
  top: 0;
}
</style>
