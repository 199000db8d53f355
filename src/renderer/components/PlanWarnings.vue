<script setup lang="ts">
import type { Problem } from '../../core/plan/boundary-problems.ts';
import { warningText } from '../../core/plan/warnings.ts';

defineProps<{ warnings: Problem[] }>();
</script>

<template>
  <p v-for="(warning, index) in warnings" :key="index" class="notice alert">
    <strong>Warning:</strong> {{ warningText(warning) }}
  </p>
</template>
