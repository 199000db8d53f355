<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { Section } from '../../core/present/common/document.ts';
import BlockList from './BlockList.vue';
import TabList from './TabList.vue';

const { sections } = defineProps<{ sections: Section[] }>();
defineSlots<{ default?(props: { section: Section }): unknown }>();
const tab = ref(0);
const section = computed(() => sections.at(tab.value));
const main = computed(() => section.value?.blocks.filter(({ detail }) => !detail) ?? []);
/** Long tables and further charts are drawn only when they are asked for. */
const unfolded = shallowRef<Section>();
const unfold = ({ newState }: ToggleEvent) => (unfolded.value = newState === 'open' ? section.value : undefined);
</script>

<template>
  <TabList v-model="tab" :labels="sections.map(({ title }) => title)" />
  <section v-if="section" :key="tab" role="tabpanel" :aria-label="section.title">
    <h2 class="unseen">{{ section.title }}</h2>
    <slot :section />
    <BlockList :blocks="main.length > 0 ? main : section.blocks" />
    <details v-if="main.length > 0 && main.length < section.blocks.length" @toggle="unfold">
      <summary>Details, as in the report's appendix</summary>
      <BlockList v-if="unfolded?.title === section.title" :blocks="section.blocks.filter(({ detail }) => detail)" />
    </details>
  </section>
</template>

<style scoped>
details {
  margin-top: 1.5rem;
}
summary {
  margin-bottom: 1rem;
  color: var(--accent);
  cursor: pointer;
}
</style>
