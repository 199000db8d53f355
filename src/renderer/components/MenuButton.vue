<script setup lang="ts">
import { useId, useTemplateRef } from 'vue';

export interface MenuItem {
  label: string;
  shortcut?: string;
  action: () => unknown;
}

const { items } = defineProps<{ label: string; items: (MenuItem | false)[] }>();
const id = useId();
const [opener, list] = [useTemplateRef('opener'), useTemplateRef('list')];

function place(): void {
  if (!opener.value || !list.value?.matches(':popover-open')) return;
  const { left, bottom } = opener.value.getBoundingClientRect();
  Object.assign(list.value.style, {
    top: `${bottom + 2}px`,
    left: `${Math.min(left, window.innerWidth - list.value.offsetWidth - 8)}px`,
  });
  list.value.querySelector('button')?.focus();
}

function step(by: number): void {
  const buttons = [...(list.value?.querySelectorAll('button') ?? [])];
  buttons.at((buttons.findIndex((button) => button === document.activeElement) + by) % buttons.length)?.focus();
}

function choose({ action }: MenuItem): void {
  list.value?.hidePopover();
  action();
}
</script>

<template>
  <span>
    <button ref="opener" type="button" aria-haspopup="menu" :popovertarget="id">{{ label }}</button>
    <div
      :id
      ref="list"
      popover
      role="menu"
      :aria-label="label"
      @toggle="place"
      @keydown.down.prevent="step(1)"
      @keydown.up.prevent="step(-1)"
    >
      <button
        v-for="item in items.filter((own) => own !== false)"
        :key="item.label"
        type="button"
        role="menuitem"
        @click="choose(item)"
      >
        {{ item.label }}<kbd v-if="item.shortcut" class="muted">{{ item.shortcut }}</kbd>
      </button>
    </div>
  </span>
</template>

<style scoped>
[popover] {
  inset: auto;
  min-width: 15rem;
  margin: 0;
  padding: 0.3rem;
  border: 1px solid var(--line);
  border-radius: 8px;
  box-shadow: 0 6px 20px rgb(0 0 0 / 15%);
  color: inherit;
}
[role='menuitem'] {
  display: flex;
  justify-content: space-between;
  gap: 2rem;
  width: 100%;
  border: 0;
  text-align: left;
}
kbd {
  font: inherit;
}
</style>
