<script setup lang="ts">
import { computed } from 'vue';
import FieldFold from './FieldFold.vue';
import { allFields, type Draft, type Field, type Group, holdsValue, keyOf, setAt, valueAt } from './fields.ts';
import FormField from './FormField.vue';

const { draft, group, problems } = defineProps<{ draft: Draft; group: Group; problems: Map<string, string[]> }>();
const emit = defineEmits<{ removed: [] }>();

const inView = computed(() => group.fields.filter(({ fold }) => !fold));
const folds = computed(() => [
  ...Map.groupBy(
    group.fields.filter(({ fold }) => fold),
    ({ fold = '' }) => fold,
  ),
]);
const isGiven = (fields: Field[]) => allFields(fields).some((field) => !field.automatic && holdsValue(draft, field));
const isWrong = (fields: Field[]) => allFields(fields).some(({ path }) => problems.has(keyOf(path)));
const frame = computed(() =>
  group.folded
    ? {
        title: group.title,
        summary: group.summary,
        wanted: group.folded === 'until given' && valueAt(draft, group.path) !== undefined,
        wrong: isWrong(group.fields) || problems.has(keyOf(group.path)),
      }
    : { class: 'stack' },
);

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
  <section class="card" :aria-label="group.title">
    <component :is="group.folded ? FieldFold : 'div'" v-bind="frame">
      <div v-if="!group.folded" class="row ends">
        <h2>{{ group.title }}</h2>
        <div class="row">
          <button
            v-for="{ label, run } in group.actions"
            :key="label"
            class="quiet"
            :aria-label="`${label} ${group.title}`"
            @click="run"
          >
            {{ label }}
          </button>
          <button v-if="group.removable" class="quiet" :aria-label="`Remove ${group.title}`" @click="remove">
            Remove
          </button>
        </div>
      </div>
      <p v-for="message in problems.get(keyOf(group.path))" :key="message" class="problem">{{ message }}</p>
      <div class="form-grid">
        <FormField v-for="field in inView" :key="keyOf(field.path)" :draft :field :problems />
      </div>
      <div v-if="folds.length > 0" class="stack tight">
        <FieldFold
          v-for="[title, fields] in folds"
          :key="title"
          :title
          :wanted="isGiven(fields)"
          :wrong="isWrong(fields)"
        >
          <div class="form-grid folded">
            <FormField v-for="field in fields" :key="keyOf(field.path)" :draft :field :problems />
          </div>
        </FieldFold>
      </div>
      <slot />
    </component>
  </section>
</template>

<style scoped>
section {
  container-type: inline-size;
}
.folded {
  padding-bottom: var(--space-3);
}
</style>
