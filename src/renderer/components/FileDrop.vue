<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { ref } from 'vue';
import type { Upload } from '../../core/service/api.ts';
import type { Chosen } from '../files.ts';
import { type Loader, useLoader } from '../reading.ts';
import ErrorNotice from './ErrorNotice.vue';
import ProgressBar from './ProgressBar.vue';

const { multiple, loader } = defineProps<{
  label: string;
  accept?: string;
  multiple?: boolean;
  /** One that outlasts the screen. It takes the files, in place of `chosen`. */
  loader?: Loader;
}>();
const emit = defineEmits<{ chosen: [uploads: Upload[]] }>();
const over = ref(false);
const { reading, error, load } = loader ?? useLoader((uploads) => emit('chosen', uploads));

async function take(chosen: Chosen[]): Promise<void> {
  over.value = false;
  if (chosen.length > 1 && !multiple) error.value = 'Drop one file here.';
  else if (chosen.length > 0) await load(chosen);
}

function takeDropped({ dataTransfer }: DragEvent): Promise<void> {
  const items = [...(dataTransfer?.items ?? [])];
  return take(
    items.flatMap((item) => {
      const file = item.getAsFile();
      return file ? { file, entry: item.webkitGetAsEntry() } : [];
    }),
  );
}

async function takeFromInput({ target }: Event): Promise<void> {
  if (!(target instanceof HTMLInputElement)) return;
  await take([...(target.files ?? [])].map((file) => ({ file })));
  // So that choosing the same file again, once mended, is noticed.
  target.value = '';
}
</script>

<template>
  <label
    class="drop"
    :class="{ over }"
    @dragover.prevent="over = true"
    @dragleave="over = false"
    @drop.prevent="takeDropped"
  >
    <input type="file" :accept :multiple @change="takeFromInput" />
    <FileUp /> {{ label }}
  </label>
  <ProgressBar v-if="reading" v-bind="reading" />
  <ErrorNotice :message="error" />
</template>

<style scoped>
.drop {
  position: relative;
  display: block;
  padding: 1.1rem;
  border: 1.5px dashed var(--field);
  border-radius: 8px;
  color: var(--accent);
  text-align: center;
  cursor: pointer;
}
.over,
.drop:hover,
.drop:focus-within {
  border-color: var(--accent);
  background: var(--accent-wash);
}
input {
  position: absolute;
  width: 1px;
  height: 1px;
  padding: 0;
  opacity: 0;
}
</style>
