<script setup lang="ts">
// A group's lists. One without rows is only the button that starts it.
import { type Draft, type Field, keyOf, listAt, setAt } from './fields.ts';
import FormField from './FormField.vue';
import type { Rows } from './scenario-rows.ts';

const { draft, problems, fields } = defineProps<{
  draft: Draft;
  lists: Rows[];
  problems: Map<string, string[]>;
  /** The group's own. One that holds a list's first value says the list's problems. */
  fields: Field[];
}>();
defineSlots<{ default?(): unknown }>();

const problemsOf = ({ path }: Rows) =>
  fields.some((field) => keyOf(field.path) === keyOf(path)) ? [] : problems.get(keyOf(path));

function remove({ path }: Rows, index: number): void {
  const left = listAt(draft, path).toSpliced(index, 1);
  setAt(draft, path, left.length > 0 ? left : undefined);
}
</script>

<template>
  <template v-for="list in lists" :key="keyOf(list.path)">
    <fieldset v-if="list.rows.length > 0" class="rows" :style="{ '--cells': list.rows[0].cells.length }">
      <legend>{{ list.title }}</legend>
      <div v-if="list.headings.length > 0" class="line muted small" aria-hidden="true">
        <span /><span v-for="heading in list.headings" :key="heading">{{ heading }}</span>
      </div>
      <div v-for="{ label, index, cells } in list.rows" :key="index" class="line">
        <span class="muted">{{ label }}</span>
        <FormField v-for="field in cells" :key="keyOf(field.path)" :draft :field :problems cell />
        <button class="quiet" :aria-label="`Remove ${label} from ${list.title}`" @click="remove(list, index)">
          Remove
        </button>
      </div>
    </fieldset>
    <p v-for="message in problemsOf(list)" :key="message" class="small problem">{{ message }}</p>
  </template>
  <div class="row">
    <button v-for="{ add, path } in lists" :key="keyOf(path)" class="quiet" @click="add.run">+ {{ add.label }}</button>
    <slot />
  </div>
</template>

<style scoped>
.line {
  display: grid;
  grid-template-columns: 6rem repeat(var(--cells), minmax(0, 14rem)) max-content;
  align-items: baseline;
  gap: 0.6rem;
}
</style>
