<script setup lang="ts">
// For a host without the system's own dialog.
import { ref, useTemplateRef } from 'vue';
import type { Destination, Paper } from '../../core/service/api.ts';
import FolderBrowser from '../components/FolderBrowser.vue';
import FormDialog from '../components/FormDialog.vue';
import PaperSide from '../components/PaperSide.vue';
import { call } from '../desk.ts';

const { paper, start } = defineProps<{ paper: Paper; start: Destination }>();
const emit = defineEmits<{ chosen: [destination: Destination]; close: [] }>();
const [folder, name] = [ref(start.folder), ref(start.name)];
const browser = useTemplateRef<{ settle(): Promise<void> }>('browser');

async function choose(): Promise<void> {
  await browser.value?.settle();
  emit('chosen', await call('checkDestination', { paper, path: name.value, from: folder.value }));
}
</script>

<template>
  <FormDialog :title="`Where to save: ${paper.title}`" submit="Save here" :action="choose" wide @close="emit('close')">
    <PaperSide :paper />
    <FolderBrowser
      ref="browser"
      v-model="folder"
      :ending="paper.ending"
      empty="Nothing of this kind is here yet."
      @chosen="name = $event.slice($event.search(/[^\\/]*$/))"
    />
    <label class="field">File name <input v-model="name" required autofocus /></label>
  </FormDialog>
</template>
