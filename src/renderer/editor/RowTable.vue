<script setup lang="ts" generic="Row">
// Rows to add and remove, under headings. The slot gives a row's cells.
import { nextTick, useTemplateRef } from 'vue';

const { blank, faultOf } = defineProps<{
  headings: string[];
  /** What a row is called. */
  noun: string;
  blank: () => Row;
  faultOf: (row: Row, index: number) => string | false;
}>();
const rows = defineModel<Row[]>({ required: true });
defineSlots<{ default(props: { row: Row; number: number }): unknown }>();
const box = useTemplateRef('box');

async function add(): Promise<void> {
  rows.value = [...rows.value, blank()];
  await nextTick();
  [...(box.value?.querySelectorAll('.cells') ?? [])].at(-1)?.querySelector<HTMLElement>('input, select')?.focus();
}
</script>

<template>
  <div ref="box" class="rows" :style="{ '--cells': headings.length }">
    <div v-if="rows.length > 0" class="cells muted small" aria-hidden="true">
      <span v-for="heading in headings" :key="heading">{{ heading }}</span>
    </div>
    <template v-for="(row, index) in rows" :key="index">
      <div class="cells">
        <slot :row :number="index + 1" />
        <button class="quiet" :aria-label="`Remove ${noun} ${index + 1}`" @click="rows = rows.toSpliced(index, 1)">
          Remove
        </button>
      </div>
      <p v-if="faultOf(row, index)" class="small problem fault">{{ faultOf(row, index) }}</p>
    </template>
    <div>
      <button class="quiet" @click="add">+ Add a {{ noun }}</button>
    </div>
  </div>
</template>

<style scoped>
.cells {
  display: grid;
  grid-template-columns: repeat(var(--cells), minmax(0, 15rem)) 5.2rem;
  gap: 0.6rem;
  align-items: start;
}
.cells:focus-within + .fault {
  visibility: hidden;
}
.cells > button {
  margin-top: 0.3rem;
}
</style>
