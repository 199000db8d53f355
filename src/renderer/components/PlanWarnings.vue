<script setup lang="ts">
import { type Problem, warningText } from '../../core/keys/problems.ts';

defineProps<{ warnings: Problem[] }>();
</script>

<template>
  <p v-for="(warning, index) in warnings" :key="index" class="notice alert">
    <strong>Warning:</strong> {{ warningText(warning) }}
  </p>
</template>
