<script setup lang="ts">
import { useTemplateRef } from 'vue';

const { labels } = defineProps<{ labels: string[] }>();
const chosen = defineModel<number>({ required: true });
const list = useTemplateRef('list');

function moveTo(place: number): void {
  const next = (place + labels.length) % labels.length;
  chosen.value = next;
  list.value?.querySelectorAll('button')[next].focus();
}
</script>

<template>
  <div
    ref="list"
    role="tablist"
    @keydown.right="moveTo(chosen + 1)"
    @keydown.left="moveTo(chosen - 1)"
    @keydown.home.prevent="moveTo(0)"
    @keydown.end.prevent="moveTo(-1)"
  >
    <button
      v-for="(label, index) in labels"
      :key="index"
      type="button"
      role="tab"
      :aria-selected="index === chosen"
      :tabindex="index === chosen ? 0 : -1"
      @click="chosen = index"
    >
      {{ label }}
    </button>
  </div>
</template>

<style scoped>
[role='tablist'] {
  display: flex;
  flex-wrap: wrap;
  border-bottom: 1px solid var(--line);
}
button {
  max-width: 18rem;
  padding-inline: var(--space-3);
  border: 0;
  border-bottom: 2px solid transparent;
  border-radius: 0;
  color: var(--muted);
  text-align: start;
}
button[aria-selected='true'] {
  border-color: var(--accent);
  color: var(--accent);
  /* Bold type would be wider, and move the tabs from line to line. */
  text-shadow: 0 0 0.6px;
}
</style>
