<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { DropdownMenuContent, DropdownMenuItem, DropdownMenuRoot, DropdownMenuTrigger } from 'reka-ui';

export interface MenuItem {
  label: string;
  shortcut?: string;
  action: () => unknown;
}

defineProps<{ label: string; items: (MenuItem | false)[] }>();
let chosen: MenuItem | undefined;

/** Acts once the focus is back on the button, so that a dialog takes it from there and returns it. */
function closed(): void {
  if (chosen) setTimeout(chosen.action);
  chosen = undefined;
}
</script>

<template>
  <span>
    <DropdownMenuRoot :modal="false">
      <DropdownMenuTrigger>{{ label }} <ChevronDown class="chevron" /></DropdownMenuTrigger>
      <DropdownMenuContent align="start" :side-offset="2" :collision-padding="8" loop @close-auto-focus="closed">
        <DropdownMenuItem
          v-for="item in items.filter((own) => own !== false)"
          :key="item.label"
          @select="chosen = item"
        >
          {{ item.label }}<kbd v-if="item.shortcut" class="muted">{{ item.shortcut }}</kbd>
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuRoot>
  </span>
</template>

<style scoped>
span .lucide.chevron {
  margin-inline-end: -0.3em;
}
:deep([role='menu']) {
  z-index: 10;
  min-width: 15rem;
  max-width: 30rem;
  padding: var(--space-1);
  border: 1px solid var(--line);
  border-radius: var(--radius-large);
  outline: 0;
  background: white;
  box-shadow: var(--shadow);
}
:deep([role='menuitem']) {
  display: flex;
  justify-content: space-between;
  gap: var(--space-6);
  padding: var(--space-2) var(--space-3);
  border-radius: var(--radius);
  outline-offset: -2px;
  cursor: pointer;
}
:deep([data-highlighted]) {
  background: var(--accent-wash);
}
kbd {
  font: inherit;
}
</style>
