<script setup lang="ts">
// The meeting view, for a projector: one thing at a time, large.
import { computed, onMounted, onUnmounted, provide, ref, useTemplateRef } from 'vue';
import type { Section } from '../../core/present/common/document.ts';
import { slideName, slidesOf } from '../../core/present/meeting/slides.ts';
import { EXPORTER } from '../exporter.ts';
import { useKeys } from '../keys.ts';
import BlockList from './BlockList.vue';
import ChartView from './ChartView.vue';
import RehearsalBanner from './RehearsalBanner.vue';

const { sections } = defineProps<{ title: string; sections: Section[]; rehearsal?: boolean }>();
const emit = defineEmits<{ close: [] }>();
provide(EXPORTER, undefined);
const slides = slidesOf(sections);
const [index, hidden, listed, height] = [ref(0), ref(false), ref(false), ref(window.innerHeight)];
const slide = computed(() => slides[index.value]);
const short = slides.filter(({ backUp }) => !backUp).length;
const rows = computed(() => Math.max(0, ...slide.value.charts.map((chart) => chart.rows ?? 0)));
const fontSize = computed(() => Math.round(Math.min(height.value / 44, height.value / (2.2 * rows.value + 18))));
const place = computed(() =>
  slide.value.backUp
    ? `Back-up ${index.value - short + 1} of ${slides.length - short}`
    : `${index.value + 1} of ${short}`,
);
const entries = [...slides.entries()].map(([number, own]) => ({
  number,
  name: slideName(own),
}));
const groups = { Slides: entries.slice(0, short), 'Back-up': entries.slice(short) };
const dialog = useTemplateRef('dialog');

const move = (by: number) => hidden.value || (index.value = Math.max(0, Math.min(slides.length - 1, index.value + by)));
const goTo = (number: number) => ([index.value, listed.value] = [number, false]);
const list = () => hidden.value || (listed.value = !listed.value);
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
  KeyI: list,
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
      <nav v-if="listed" class="body index" aria-label="Index of slides">
        <template v-for="(group, name) in groups" :key="name">
          <h2 v-if="group.length > 0">{{ name }}</h2>
          <ol>
            <li v-for="entry in group" :key="entry.number">
              <button class="quiet" @click="goTo(entry.number)">{{ entry.name }}</button>
            </li>
          </ol>
        </template>
      </nav>
      <template v-else>
        <h2>{{ slide.title }}</h2>
        <div :key="index" class="body" tabindex="0" autofocus>
          <BlockList
            v-if="slide.blocks.length > 0"
            :blocks="slide.blocks"
            :class="{ beside: slide.charts.length > 0 }"
          />
          <div v-if="slide.charts.length > 0" class="charts">
            <ChartView v-for="(spec, panel) in slide.charts" :key="panel" :spec :font-size fill />
          </div>
        </div>
        <p v-if="slide.caption" class="muted caption">{{ slide.caption }}</p>
      </template>
      <footer class="row ends muted">
        <span>{{ title }} · {{ place }}</span>
        <span class="row">
          <button class="quiet" @click="move(-1)">← Back</button>
          <button class="quiet" @click="move(1)">Next →</button>
          <button class="quiet" @click="list">Index (I)</button>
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
  display: flex;
  flex-direction: column;
  gap: 0.5em;
  overflow: auto;
  flex: 1;
  min-height: 0;
  outline: none;
}
.beside {
  font-size: 0.85em;
}
.charts {
  display: grid;
  flex: 1;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  grid-template-rows: minmax(0, 1fr);
  gap: 1em;
  min-height: 14em;
}
.index {
  font-size: 0.75em;
}
.index ol {
  columns: 2;
  margin: 0;
}
.index li {
  break-inside: avoid;
}
.index button {
  padding: 0.1em 0.3em;
  text-align: left;
  vertical-align: top;
  white-space: normal;
}
.caption,
footer {
  font-size: 0.75em;
}
.blank {
  margin: auto;
}
</style>
