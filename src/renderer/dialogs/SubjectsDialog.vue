<script setup lang="ts">
// The subjects behind a count, and the course of the one chosen. Neither can be saved from here.
import { nextTick, onMounted, provide, shallowRef, useTemplateRef } from 'vue';
import type { Block, TableBlock } from '../../core/present/common/document.ts';
import type { Request } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import DataTable from '../components/DataTable.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import { call, useWork } from '../desk.ts';
import { EXPORTER } from '../exporter.ts';

const { shown, counted } = defineProps<{
  shown: Request<'show'>;
  counted: Request<'subjects'>['counted'];
  title: string;
}>();
const emit = defineEmits<{ close: [] }>();
provide(EXPORTER, undefined);
const [dialog, back] = [useTemplateRef('dialog'), useTemplateRef('back')];
const list = shallowRef<TableBlock>();
const subject = shallowRef<{ id: string; blocks: Block[] }>();
const { busy, error, run } = useWork();
let chosenAt: Element | null = null;

const open = (id: string) =>
  run(async () => {
    chosenAt = document.activeElement;
    subject.value = { id, blocks: await call('subject', { ...shown, id }) };
    await nextTick();
    dialog.value?.scrollTo(0, 0);
    back.value?.focus();
  });

async function toList(): Promise<void> {
  subject.value = undefined;
  await nextTick();
  if (chosenAt instanceof HTMLElement) chosenAt.focus();
}

onMounted(async () => {
  dialog.value?.showModal();
  await run(async () => (list.value = await call('subjects', { ...shown, counted })));
});
</script>

<template>
  <dialog ref="dialog" aria-label="Subjects" :aria-busy="busy" @close="emit('close')">
    <header class="row ends">
      <h2>{{ subject ? `Subject ${subject.id}` : title }}</h2>
      <div class="row">
        <button v-if="subject" ref="back" @click="toList">Back to the list</button>
        <button @click="dialog?.close()">Close</button>
      </div>
    </header>
    <ErrorNotice :message="error" />
    <p v-if="busy && !list" class="muted">Finding the subjects…</p>
    <BlockList v-if="subject" :blocks="subject.blocks" />
    <div v-if="list" class="stack" :class="{ aside: subject }">
      <DataTable :table="list" :choose="open" />
      <p class="muted small">
        Choose a subject for their timeline. The trail records each list and subject that you see.
      </p>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  width: 72rem;
  padding: 0 1.5rem 1.5rem;
  border: 0;
  border-radius: 10px;
  box-shadow: 0 12px 40px rgb(0 0 0 / 25%);
  color: inherit;
  scroll-padding-top: 5rem;
}
dialog::backdrop {
  background: rgb(28 39 51 / 45%);
}
header {
  position: sticky;
  z-index: 1;
  top: 0;
  flex-wrap: nowrap;
  padding: 1.25rem 0 0.75rem;
  background: white;
}
/* Still laid out, so that a long list keeps its place. */
.aside {
  overflow: hidden;
  height: 0;
  visibility: hidden;
}
header .row {
  flex: none;
}
</style>
