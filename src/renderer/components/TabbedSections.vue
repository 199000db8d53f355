<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import type { Section } from '../../core/present/document.ts';
import BlockList from './BlockList.vue';

const { sections } = defineProps<{ sections: Section[] }>();
const chosen = ref(0);
const section = computed(() => sections[Math.min(chosen.value, sections.length - 1)]);
const list = useTemplateRef('list');

function step(by: number): void {
  chosen.value = (chosen.value + by + sections.length) % sections.length;
  list.value?.querySelectorAll('button')[chosen.value].focus();
}
</script>

<template>
  <div ref="list" role="tablist" @keydown.right="step(1)" @keydown.left="step(-1)">
    <button
      v-for="({ title }, index) in sections"
      :key="title"
      role="tab"
      :aria-selected="index === chosen"
      :tabindex="index === chosen ? 0 : -1"
      @click="chosen = index"
    >
      {{ title }}
    </button>
  </div>
  <section :key="section.title" role="tabpanel" :aria-label="section.title">
    <h2 class="unseen">{{ section.title }}</h2>
    <BlockList :blocks="section.blocks" />
  </section>
</template>

<style scoped>
[role='tablist'] {
  display: flex;
  flex-wrap: wrap;
  border-bottom: 1px solid var(--line);
}
button {
  border: 0;
  border-bottom: 2px solid transparent;
  border-radius: 0;
  color: var(--muted);
}
button[aria-selected='true'] {
  border-color: var(--accent);
  color: var(--accent);
  font-weight: 600;
}
button:focus-visible {
  outline: 2px solid var(--accent);
}
section {
  position: relative;
}
.unseen {
  position: absolute;
  overflow: hidden;
  width: 1px;
  height: 1px;
  clip-path: inset(50%);
}
</style>
