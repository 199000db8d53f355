<script setup lang="ts">
import type { Section } from '../../core/present/common/document.ts';
import BlockList from './BlockList.vue';

defineProps<{ sections: Section[] }>();
</script>

<template>
  <section v-for="section in sections" :key="section.title" class="card stack">
    <h2>{{ section.title }}</h2>
    <BlockList :blocks="section.blocks" />
  </section>
</template>
