<script setup lang="ts">
const paper = defineModel<'a4' | 'letter'>({ required: true });
</script>

<template>
  <label class="field"
    >Paper
    <select v-model="paper">
      <option value="a4">A4</option>
      <option value="letter">Letter</option>
    </select></label
  >
</template>
