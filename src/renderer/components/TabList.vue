<script setup lang="ts">
import { useTemplateRef } from 'vue';

const { labels } = defineProps<{ labels: string[] }>();
const chosen = defineModel<number>({ required: true });
const list = useTemplateRef('list');

function step(by: number): void {
  const next = (chosen.value + by + labels.length) % labels.length;
  chosen.value = next;
  list.value?.querySelectorAll('button')[next].focus();
}
</script>

<template>
  <div ref="list" role="tablist" @keydown.right="step(1)" @keydown.left="step(-1)">
    <button
      v-for="(label, index) in labels"
      :key="index"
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
</style>
