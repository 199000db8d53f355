<script setup lang="ts">
// The meeting view, for a projector: one thing at a time, large.
import { computed, onMounted, onUnmounted, provide, ref, useTemplateRef } from 'vue';
import type { Section } from '../../core/present/common/document.ts';
import { slidesOf } from '../../core/present/meeting/slides.ts';
import { EXPORTER } from '../exporter.ts';
import { useKeys } from '../keys.ts';
import BlockList from './BlockList.vue';
import ChartView from './ChartView.vue';
import RehearsalBanner from './RehearsalBanner.vue';

const { sections } = defineProps<{ title: string; sections: Section[]; rehearsal?: boolean }>();
const emit = defineEmits<{ close: [] }>();
provide(EXPORTER, undefined);
const slides = slidesOf(sections);
const [index, hidden, height] = [ref(0), ref(false), ref(window.innerHeight)];
const slide = computed(() => slides[index.value]);
const fontSize = computed(() =>
  Math.round(Math.min(height.value / 44, height.value / (2.2 * (slide.value.chart?.rows ?? 0) + 18))),
);
const dialog = useTemplateRef('dialog');

const move = (by: number) => hidden.value || (index.value = Math.max(0, Math.min(slides.length - 1, index.value + by)));
const resize = () => (height.value = window.innerHeight);
const toggle = () => (hidden.value = !hidden.value);

// A presenter's remote sends Page Up, Page Down, and B or a full stop.
useKeys({
  ArrowRight: () => move(1),
  ArrowLeft: () => move(-1),
  PageDown: () => move(1),
  PageUp: () => move(-1),
  Home: () => move(-slides.length),
  End: () => move(slides.length),
  KeyH: toggle,
  KeyB: toggle,
  Period: toggle,
});

onMounted(() => {
  dialog.value?.showModal();
  window.addEventListener('resize', resize);
});
onUnmounted(() => window.removeEventListener('resize', resize));
</script>

<template>
  <!-- While hidden, Escape must not uncover the screen behind. -->
  <dialog ref="dialog" aria-label="Meeting view" :closedby="hidden ? 'none' : 'closerequest'" @close="emit('close')">
    <RehearsalBanner v-if="rehearsal" />
    <p v-if="hidden" class="muted blank">Hidden. Press H to show again.</p>
    <template v-else>
      <h2>{{ slide.title }}</h2>
      <p v-if="slide.sentence">{{ slide.sentence }}</p>
      <div :key="index" class="body" tabindex="0" autofocus>
        <ChartView v-if="slide.chart" :spec="slide.chart" :font-size fill />
        <BlockList v-else :blocks="slide.blocks" />
      </div>
      <p v-if="slide.caption" class="muted caption">{{ slide.caption }}</p>
      <footer class="row ends muted">
        <span>{{ title }} · {{ index + 1 }} of {{ slides.length }}</span>
        <span class="row">
          <button class="quiet" @click="move(-1)">← Back</button>
          <button class="quiet" @click="move(1)">Next →</button>
          <button class="quiet" @click="toggle">Hide (H)</button>
          <button class="quiet" @click="dialog?.close()">Leave (Esc)</button>
        </span>
      </footer>
    </template>
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: flex;
  flex-direction: column;
  gap: 0.5em;
  width: 100vw;
  max-width: none;
  height: 100vh;
  max-height: none;
  padding: 1.2em 2em 0.6em;
  border: 0;
  color: inherit;
  font-size: 2.5vh;
}
h2 {
  font-size: 1.35em;
}
.body {
  overflow: auto;
  flex: 1;
  min-height: 0;
  outline: none;
}
.caption,
footer {
  font-size: 0.75em;
}
.blank {
  margin: auto;
}
</style>
