<script setup lang="ts">
// Fields in rows and columns, with the preview's remarks beside and below them. The slot gives a cell's field.
import { inject } from 'vue';
import { type Field, type Grid, keyOf, type Path } from './fields.ts';
import { REMARKS } from './remarks.ts';

defineProps<{ grid: Grid; path: Path }>();
defineSlots<{ default(props: { cell: Field }): unknown }>();
const remarks = inject(REMARKS, undefined);
const remarkOn = (path?: Path) => path && remarks?.value[keyOf(path)];
</script>

<template>
  <div class="grid" :style="{ '--cells': grid.rows.at(0)?.cells.length }">
    <div class="line muted small" aria-hidden="true">
      <span />
      <span v-for="(heading, column) in grid.headings" :key="column">{{ heading }}</span>
    </div>
    <div v-for="{ label, cells } in grid.rows" :key="label" class="line">
      <span class="words">{{ label }}</span>
      <div v-for="(cell, column) in cells" :key="cell?.label ?? column"><slot v-if="cell" :cell /></div>
      <span class="words muted">{{ remarkOn(cells[0]?.path) }}</span>
    </div>
    <p v-if="remarkOn(path)">{{ remarkOn(path) }}</p>
  </div>
</template>

<style scoped>
.grid {
  display: grid;
  clear: left;
  gap: 0.35rem;
}
.line {
  display: grid;
  grid-template-columns: minmax(0, 9rem) repeat(var(--cells), minmax(0, 10.5rem)) minmax(min(7rem, 25%), 1fr);
  gap: 0.6rem;
  overflow-wrap: anywhere;
}
.words {
  padding-top: 0.4rem;
}
</style>
