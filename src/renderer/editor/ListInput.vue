<script setup lang="ts">
// A list of names, codes or numbers: ticked where the options are known, and otherwise typed, one a row.
import { CircleMinus, CirclePlus } from '@lucide/vue';
import { computed, nextTick, useTemplateRef } from 'vue';
import { type Field, numberOf } from './fields.ts';
import PickInput from './PickInput.vue';
import { codeOf, movedUp, useRows } from './rows.ts';

type Code = string | number;

const { field } = defineProps<{ field: Omit<Field, 'path'> }>();
const list = defineModel<Code[]>();
const box = useTemplateRef('box');

function listOf(texts: string[]): Code[] | undefined {
  const held = (text: string) => list.value?.find((own) => String(own) === text);
  const codes = texts.map((text) => text.trim()).filter(Boolean);
  return codes.length > 0
    ? codes.map(
        (text) =>
          held(text) ?? (field.kind === 'codes' ? codeOf(text) : field.kind === 'numbers' ? numberOf(text) : text),
      )
    : undefined;
}

const rows = useRows(list, (codes) => (codes?.length ? codes.map(String) : ['']), listOf, field.label);
const ticked = computed({ get: () => list.value?.map(String) ?? [], set: (texts) => (list.value = listOf(texts)) });
/** What the draft already holds stays on offer, whatever the samples say. */
const options = computed(() =>
  field.options?.length ? [...new Set([...field.options.map(String), ...ticked.value])] : [],
);

async function add(): Promise<void> {
  rows.value.push('');
  await nextTick();
  [...(box.value?.querySelectorAll('input') ?? [])].at(-1)?.focus();
}
</script>

<template>
  <div v-if="options.length > 0" class="row ticks">
    <label v-for="option in options" :key="option" class="choice"
      ><input v-model="ticked" type="checkbox" :value="option" />{{ option }}</label
    >
  </div>
  <div v-else ref="box" :class="field.kind === 'numbers' ? 'row numbers' : 'rows'">
    <div v-for="(_, index) in rows" :key="index" class="line">
      <PickInput
        v-model="rows[index]"
        :label="`${field.label}, ${index + 1}`"
        :suggestions="field.suggestions"
        :example="index === 0 ? field.example : undefined"
      />
      <button
        v-if="field.ordered && rows.length > 1"
        class="quiet"
        title="Move up"
        :aria-label="`Move up ${field.label}, ${index + 1}`"
        :disabled="index === 0"
        @click="rows = movedUp(rows, index)"
      >
        ↑
      </button>
      <button
        v-if="rows.length > 1"
        class="quiet"
        title="Remove"
        :aria-label="`Remove ${field.label}, ${index + 1}`"
        @click="rows.splice(index, 1)"
      >
        <CircleMinus />
      </button>
      <button
        class="quiet"
        :class="{ spare: index < rows.length - 1 }"
        title="Add another"
        :aria-label="`Add to ${field.label}`"
        @click="add"
      >
        <CirclePlus />
      </button>
    </div>
  </div>
</template>

<style scoped>
.ticks {
  overflow-y: auto;
  gap: 0.1rem 1rem;
  max-height: 7rem;
  padding-top: 0.4rem;
}
.line {
  display: flex;
  gap: 0.1rem;
}
.line :deep(input) {
  flex: 1;
  width: 0;
  max-width: 18rem;
}
.numbers {
  gap: var(--space-1) var(--space-2);
}
.numbers .line :deep(input) {
  flex: none;
  width: 5.5rem;
}
.numbers .spare {
  display: none;
}
.line .lucide {
  margin-right: 0;
}
.spare {
  visibility: hidden;
}
</style>
