<script setup lang="ts">
// A state, told by shape and word as well as colour. The slot replaces the usual word.
import { CircleArrowRight, CircleCheck, CircleDashed, Hourglass, Info, OctagonX, TriangleAlert } from '@lucide/vue';

const MARKS = {
  done: { icon: CircleCheck, word: 'Done' },
  next: { icon: CircleArrowRight, word: 'Next' },
  waiting: { icon: Hourglass, word: 'Waiting' },
  todo: { icon: CircleDashed, word: 'To do' },
  info: { icon: Info, word: 'Note' },
  warning: { icon: TriangleAlert, word: 'Warning' },
  error: { icon: OctagonX, word: 'Error' },
};

export type Status = keyof typeof MARKS;

defineProps<{ status: Status }>();
defineSlots<{ default?(): unknown }>();
</script>

<template>
  <span class="mark" :class="`is-${status}`">
    <component :is="MARKS[status].icon" />
    <span
      ><slot>{{ MARKS[status].word }}</slot></span
    >
  </span>
</template>

<style scoped>
.mark {
  display: inline-flex;
  gap: var(--space-1);
  color: var(--muted);
  font-size: var(--text-small);
  font-weight: 400;
}
.lucide {
  margin-top: 0.17em;
}
.is-done {
  color: var(--good);
}
.is-next,
.is-info {
  color: var(--accent);
}
.is-warning {
  color: var(--warning);
}
.is-error {
  color: var(--danger);
}
</style>
