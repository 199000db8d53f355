<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';

/** A `live` one follows the typing or points to a field, and so must not move the page. */
const { message, live } = defineProps<{ message: string; live?: boolean }>();
const notice = useTemplateRef('notice');

// The button that failed may be far from here.
watch([notice, () => message], () => live || notice.value?.scrollIntoView({ block: 'nearest' }), { flush: 'post' });
</script>

<template>
  <p v-if="message" ref="notice" class="notice error" role="alert">{{ message }}</p>
</template>

<style scoped>
p {
  scroll-margin-block: 7rem 1rem;
}
</style>
