<script setup lang="ts">
// A section that folds. Its content is drawn only while it is open. The `summary` slot stays beside the title.
import { ChevronRight } from '@lucide/vue';

defineProps<{ title: string }>();
defineSlots<{ default(): unknown; summary?(): unknown }>();
const open = defineModel<boolean>('open', { default: false });
</script>

<template>
  <details :open @toggle="open = $event.newState === 'open'">
    <summary>
      <ChevronRight />
      <strong>{{ title }}</strong>
      <span v-if="$slots.summary" class="grow muted"><slot name="summary" /></span>
    </summary>
    <div v-if="open" class="stack"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  display: flex;
  gap: var(--space-2);
  align-items: baseline;
  padding: var(--space-1) 0;
  border-radius: var(--radius);
  cursor: pointer;
}
summary:hover {
  color: var(--accent);
}
summary > .lucide {
  align-self: start;
  margin-top: 0.17em;
}
strong {
  min-width: 0;
}
[open] > summary > .lucide {
  rotate: 90deg;
}
details > .stack {
  padding-top: var(--space-3);
}
</style>
