<script setup lang="ts">
import { onMounted, shallowRef } from 'vue';
import type { Responses } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FormDialog from '../components/FormDialog.vue';
import JobProgress from '../components/JobProgress.vue';
import ShowFile from '../components/ShowFile.vue';
import { call, useWork } from '../desk.ts';

const emit = defineEmits<{ close: [] }>();
const outcome = shallowRef<Responses['validate']>();
const { busy, error, run } = useWork();
const stop = async () => busy.value && (await call('cancel', {}));

onMounted(() => run(async () => (outcome.value = await call('validate', {}))));
</script>

<template>
  <FormDialog title="Validate this installation" submit="Done" :action="stop" wide required @close="emit('close')">
    <JobProgress v-if="busy" />
    <ErrorNotice :message="error" />
    <template v-if="outcome">
      <BlockList :blocks="outcome.blocks" />
      <p role="status">Every figure is listed in {{ outcome.file }}</p>
      <div class="row"><ShowFile :file="outcome.file" /></div>
    </template>
  </FormDialog>
</template>
