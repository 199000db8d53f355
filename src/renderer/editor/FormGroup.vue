<script setup lang="ts">
import { type Draft, type Group, keyOf, setAt, valueAt } from './fields.ts';
import FormField from './FormField.vue';

const { draft, group } = defineProps<{ draft: Draft; group: Group; problems: Map<string, string[]> }>();

function remove(): void {
  const [parent, key] = [group.path.slice(0, -1), group.path[group.path.length - 1]];
  const container = valueAt(draft, parent);
  if (!Array.isArray(container)) Reflect.deleteProperty(container as object, key);
  else setAt(draft, parent, container.length > 1 ? container.toSpliced(Number(key), 1) : undefined);
}
</script>

<template>
  <section class="card stack" :aria-label="group.title">
    <div class="row ends">
      <h2>{{ group.title }}</h2>
      <button v-if="group.removable" class="quiet" :aria-label="`Remove ${group.title}`" @click="remove">Remove</button>
    </div>
    <p v-for="message in problems.get(keyOf(group.path))" :key="message" class="problem">{{ message }}</p>
    <div class="grid">
      <FormField
        v-for="field in group.fields"
        :key="keyOf(field.path)"
        :draft
        :field
        :errors="problems.get(keyOf(field.path))"
      />
    </div>
    <slot />
  </section>
</template>

<style scoped>
.grid {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(14.5rem, 1fr));
  gap: 0.8rem 1rem;
}
</style>
