<script setup lang="ts">
import { computed, ref, useId, watch } from 'vue';
import { type Draft, type Field, listAt, setAt, shownValue, typedValue, valueAt } from './fields.ts';

const { draft, field, errors = [] } = defineProps<{ draft: Draft; field: Field; errors?: string[] }>();
const id = useId();
const value = computed(() => valueAt(draft, field.path));
const many = computed(() => field.kind === 'list' || field.kind === 'codes');

/** What the draft already holds stays on offer, whatever the samples say. */
const options = computed(() => {
  const given = (field.options ?? []).map((option) => (typeof option === 'string' ? [option, option] : option));
  const held = given.length > 0 ? listAt(draft, field.path).map(String) : [];
  return [
    ...given,
    ...held.filter((own) => !given.some(([option]) => String(option) === own)).map((own) => [own, own]),
  ];
});

// The text is kept apart from the value, so that "0." is not rewritten while it is being typed.
const text = ref('');
watch(
  () => JSON.stringify(value.value),
  (json) =>
    json === JSON.stringify(typedValue(field.kind, text.value)) || (text.value = shownValue(field.kind, value.value)),
  { immediate: true },
);

function set(next: unknown): void {
  const parent = field.path.slice(0, -1);
  const stale = field.resets === true ? Object.keys(valueAt(draft, parent) ?? {}) : field.resets || [];
  for (const key of stale) setAt(draft, [...parent, key], undefined);
  setAt(draft, field.path, next);
}

const choice = computed({ get: () => value.value, set });
const flag = computed({ get: () => value.value === true, set: (on) => set(on || undefined) });
const ticked = computed({
  get: () => listAt(draft, field.path).map(String),
  set: (values) =>
    set(
      values.length === 0
        ? undefined
        : field.kind === 'codes'
          ? values.flatMap((own) => (own.includes(';') ? own : (typedValue('codes', own) ?? '')))
          : values,
    ),
});
const described = computed(() => ({
  'aria-invalid': errors.length > 0,
  'aria-describedby': errors.length > 0 ? `${id}-error` : field.help && `${id}-help`,
}));
</script>

<template>
  <div
    class="field"
    :class="{
      wide: many && options.length > 3,
      double: !many && options.some(([, label]) => String(label).length > 24),
    }"
  >
    <label v-if="field.kind === 'flag'" class="choice flag"
      ><input v-model="flag" type="checkbox" />{{ field.label }}</label
    >
    <fieldset v-else-if="many && options.length > 0">
      <legend>{{ field.label }}</legend>
      <div class="row ticks">
        <label v-for="[option, label] in options" :key="option" class="choice"
          ><input v-model="ticked" type="checkbox" :value="option" />{{ label }}</label
        >
      </div>
    </fieldset>
    <template v-else>
      <label :for="id">{{ field.label }}</label>
      <select v-if="options.length > 0" :id v-model="choice" v-bind="described">
        <option :value="undefined">–</option>
        <option v-for="[option, label] in options" :key="option" :value="option">{{ label }}</option>
      </select>
      <input
        v-else
        :id
        v-model="text"
        :placeholder="field.example"
        autocomplete="off"
        v-bind="described"
        @input="set(typedValue(field.kind, text))"
      />
    </template>
    <p v-if="errors.length > 0" :id="`${id}-error`" class="small problem">{{ errors.join(' ') }}</p>
    <p v-else-if="field.help" :id="`${id}-help`" class="small muted">{{ field.help }}</p>
  </div>
</template>

<style scoped>
.double {
  grid-column: span 2;
}

.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.2rem;
  align-content: start;
}
.wide {
  grid-column: 1 / -1;
}
.flag {
  margin-top: 2rem;
}
.ticks {
  overflow-y: auto;
  gap: 0.1rem 1rem;
  max-height: 7rem;
  padding-top: 0.4rem;
}
[aria-invalid='true'] {
  border-color: var(--danger);
}
</style>
