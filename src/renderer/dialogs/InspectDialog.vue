<script setup lang="ts">
// Checks a report's signatures and, inside a trial, the trial file against it.
import { ref, shallowRef } from 'vue';
import { type Block, text } from '../../core/present/common/document.ts';
import type { Upload } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import FormDialog from '../components/FormDialog.vue';
import { call, useWork } from '../desk.ts';

const { inTrial } = defineProps<{ inTrial?: boolean }>();
const emit = defineEmits<{ close: [] }>();
const password = ref('');
const blocks = shallowRef<Block[]>([]);
const { error, runInTurn } = useWork();

const inspect = ([report]: Upload[]) =>
  runInTurn(async () => {
    [blocks.value, error.value] = [[], ''];
    const own = password.value || undefined;
    blocks.value = (await call('inspect', { report, password: own })).blocks;
    if (inTrial)
      blocks.value = [
        ...blocks.value,
        ...(await call('verify', { against: report, password: own })).checks.slice(1).map(text),
      ];
  });
</script>

<template>
  <FormDialog title="Check a report" submit="Done" :action="async () => undefined" wide required @close="emit('close')">
    <label class="field">Its password, if it has one <input v-model="password" type="password" /></label>
    <FileDrop label="Drop the PDF here, or click to choose it" accept=".pdf" @chosen="inspect" />
    <BlockList :blocks />
    <ErrorNotice :message="error" />
  </FormDialog>
</template>
