<script setup lang="ts">
import { TEMPLATES } from './templates.ts';

const emit = defineEmits<{ chosen: [name?: string] }>();
</script>

<template>
  <h2>What kind of trial is it?</h2>
  <div class="templates">
    <button v-for="{ name, summary } in TEMPLATES" :key="name" class="card stack tight" @click="emit('chosen', name)">
      <strong>{{ name }}</strong>
      <span class="muted">{{ summary }}</span>
    </button>
  </div>
  <p class="muted">
    A few questions follow. The full form then has everything else, such as more arms, endpoints and tests.
    <button class="quiet" @click="emit('chosen')">Start from an empty form</button>
  </p>
</template>

<style scoped>
.templates {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(max(18rem, 30%), 1fr));
  gap: var(--space-4);
}
.card {
  text-align: left;
}
strong {
  color: var(--accent);
  font-size: var(--text-h2);
}
</style>
