<script setup lang="ts">
// One of the options, where there are any; otherwise typed, perhaps with suggestions.
import { computed, useId } from 'vue';

const { options = [], suggestions = [] } = defineProps<{
  label: string;
  options?: string[];
  suggestions?: string[];
  example?: string;
}>();
const text = defineModel<string>({ required: true });
const id = useId();
const offered = computed(() => (!text.value || options.includes(text.value) ? options : [...options, text.value]));
</script>

<template>
  <select v-if="options.length > 0" v-model="text" :aria-label="label">
    <option value="">–</option>
    <option v-for="option in offered" :key="option" :value="option">{{ option }}</option>
  </select>
  <template v-else>
    <input
      v-model="text"
      :aria-label="label"
      :placeholder="example"
      :list="suggestions.length > 0 ? id : undefined"
      autocomplete="off"
    />
    <datalist v-if="suggestions.length > 0" :id>
      <option v-for="suggestion in suggestions" :key="suggestion" :value="suggestion" />
    </datalist>
  </template>
</template>
