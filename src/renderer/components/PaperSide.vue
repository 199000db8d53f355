<script setup lang="ts">
import { Lock, LockOpen } from '@lucide/vue';
import type { Paper } from '../../core/service/api.ts';

defineProps<{ paper: Paper }>();
</script>

<template>
  <p v-if="paper.side === 'closed'" class="small closed"><Lock /> A closed paper: for the board alone.</p>
  <p v-else-if="paper.side" class="small muted"><LockOpen /> An open paper: it holds no result by arm.</p>
</template>

<style scoped>
.closed {
  color: var(--warning);
}
</style>
