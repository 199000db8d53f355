<script setup lang="ts">
import { onUnmounted, ref } from 'vue';
import { call } from '../desk.ts';

const POLL_MS = 120;

const progress = ref({ label: 'Starting', fraction: 0 });
const timer = setInterval(
  () => void call('progress', {}).then((now) => (progress.value = now ?? progress.value)),
  POLL_MS,
);
onUnmounted(() => clearInterval(timer));
</script>

<template>
  <div class="stack">
    <progress :value="progress.fraction" aria-label="Progress" />
    <div class="row ends">
      <span class="muted" role="status">{{ progress.label }}…</span>
      <button type="button" @click="call('cancel', {})">Cancel</button>
    </div>
  </div>
</template>
