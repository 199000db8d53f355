<script setup lang="ts">
import { onUnmounted, ref } from 'vue';
import { call } from '../desk.ts';
import ProgressBar from './ProgressBar.vue';

const POLL_MS = 120;

const progress = ref({ label: 'Starting', fraction: 0 });
const timer = setInterval(
  () => void call('progress', {}).then((now) => (progress.value = now ?? progress.value)),
  POLL_MS,
);
onUnmounted(() => clearInterval(timer));
</script>

<template>
  <ProgressBar v-bind="progress" :cancel="() => call('cancel', {})" />
</template>
