<script setup lang="ts">
// A form, with what it comes to beside it. Where there is no room, that goes below.
defineProps<{ label: string }>();
defineSlots<{ default(): unknown; beside(): unknown }>();
</script>

<template>
  <div class="room">
    <div class="pair">
      <div class="stack"><slot /></div>
      <section class="card stack beside" :aria-label="label" tabindex="0"><slot name="beside" /></section>
    </div>
  </div>
</template>

<style scoped>
.room {
  container-type: inline-size;
}
.pair {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-4);
  align-items: start;
}
@container (min-width: 62rem) {
  .pair {
    grid-template-columns: minmax(0, 6fr) minmax(0, 5fr);
  }
  .beside {
    position: sticky;
    top: 6rem;
    overflow-y: auto;
    max-height: calc(100vh - 7rem);
  }
}
</style>
