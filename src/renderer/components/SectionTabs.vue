<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Section } from '../../core/present/common/document.ts';
import BlockList from './BlockList.vue';
import TabList from './TabList.vue';

const { sections } = defineProps<{ sections: Section[] }>();
defineSlots<{ default?(props: { section: string }): unknown }>();
const tab = ref(0);
const section = computed(() => sections.at(tab.value));
</script>

<template>
  <TabList v-model="tab" :labels="sections.map(({ title }) => title)" />
  <section v-if="section" :key="section.title" role="tabpanel" :aria-label="section.title">
    <h2 class="unseen">{{ section.title }}</h2>
    <slot :section="section.title" />
    <BlockList :blocks="section.blocks" />
  </section>
</template>
