<script setup lang="ts">
defineProps<{ label: string; fraction: number; cancel: () => unknown }>();
</script>

<template>
  <div class="stack">
    <progress :value="fraction" aria-label="Progress" />
    <div class="row ends">
      <span class="muted" role="status">{{ label }}…</span>
      <button type="button" @click="cancel()">Cancel</button>
    </div>
  </div>
</template>
