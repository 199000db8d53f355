<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { ref, watch } from 'vue';
import type { Upload } from '../../core/service/api.ts';
import { useWork } from '../desk.ts';
import { type Chosen, uploadsOf } from '../files.ts';
import { useReading } from '../reading.ts';
import ErrorNotice from './ErrorNotice.vue';
import ProgressBar from './ProgressBar.vue';

const { multiple } = defineProps<{ label: string; accept?: string; multiple?: boolean }>();
const emit = defineEmits<{ chosen: [uploads: Upload[]] }>();
const loading = defineModel<boolean>('loading', { default: false });
const over = ref(false);
const { busy, error, run } = useWork();
const { reading, watched } = useReading();

watch(busy, (now) => (loading.value = now), { flush: 'sync' });

function take(chosen: Chosen[]): Promise<void> {
  over.value = false;
  return run(async () => {
    if (chosen.length > 1 && !multiple) throw new Error('Drop one file here.');
    if (chosen.length > 0) emit('chosen', await watched((own) => uploadsOf(chosen, own)));
  });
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
    :inert="Boolean(reading)"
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
