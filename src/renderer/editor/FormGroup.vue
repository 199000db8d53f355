<script setup lang="ts">
import { type Draft, type Group, keyOf, setAt, valueAt } from './fields.ts';
import FormField from './FormField.vue';

const { draft, group } = defineProps<{ draft: Draft; group: Group; problems: Map<string, string[]> }>();
const emit = defineEmits<{ removed: [] }>();

function remove(): void {
  const [parent, key] = [group.path.slice(0, -1), group.path[group.path.length - 1]];
  const container = valueAt(draft, parent);
  if (group.remove) group.remove();
  else if (Array.isArray(container))
    setAt(draft, parent, container.length > 1 ? container.toSpliced(Number(key), 1) : undefined);
  else if (container) Reflect.deleteProperty(container, key);
  emit('removed');
}
</script>

<template>
  <section class="card stack" :aria-label="group.title">
    <div class="row ends">
      <h2>{{ group.title }}</h2>
      <button v-if="group.removable" class="quiet" :aria-label="`Remove ${group.title}`" @click="remove">Remove</button>
    </div>
    <p v-for="message in problems.get(keyOf(group.path))" :key="message" class="problem">{{ message }}</p>
    <div class="form-grid">
      <FormField v-for="field in group.fields" :key="keyOf(field.path)" :draft :field :problems />
    </div>
    <slot />
  </section>
</template>
