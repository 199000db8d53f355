<script setup lang="ts">
import { ref, shallowRef, useTemplateRef } from 'vue';
import type { Responses } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import DestinationField from '../components/DestinationField.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FormDialog from '../components/FormDialog.vue';
import JobProgress from '../components/JobProgress.vue';
import SaveQuestions from '../components/SaveQuestions.vue';
import ShowFile from '../components/ShowFile.vue';
import { call, useWork } from '../desk.ts';
import { VALIDATION_PAPER } from '../papers.ts';
import { makeSaving } from '../saving.ts';

const emit = defineEmits<{ close: [] }>();
const outcome = shallowRef<Responses['validate']>();
const { busy, error, run } = useWork();
const saving = makeSaving();
const place = useTemplateRef<{ settle(): Promise<string | undefined> }>('place');
const started = ref(false);
const stop = async () => busy.value && (await call('cancel', {}));

async function start(): Promise<void> {
  const out = await place.value?.settle();
  if (!out) throw new Error('Nothing was saved. Click “Change…” to choose another place.');
  started.value = true;
  void run(async () => (outcome.value = await call('validate', { out })));
}
</script>

<template>
  <FormDialog
    v-if="!started"
    title="Validate this installation"
    submit="Validate"
    :action="start"
    @close="started || emit('close')"
  >
    <p>This recomputes the reference figures on this computer, and saves a report that lists each with its source.</p>
    <DestinationField ref="place" :paper="VALIDATION_PAPER" :saving />
  </FormDialog>
  <FormDialog
    v-else
    title="Validate this installation"
    :submit="busy ? 'Stop and close' : 'Done'"
    :action="stop"
    wide
    required
    @close="emit('close')"
  >
    <JobProgress v-if="busy" />
    <ErrorNotice :message="error" />
    <template v-if="outcome">
      <BlockList :blocks="outcome.blocks" />
      <p role="status">Every figure is listed in {{ outcome.file }}</p>
      <div class="row"><ShowFile :file="outcome.file" /></div>
    </template>
  </FormDialog>
  <SaveQuestions :saving />
</template>
