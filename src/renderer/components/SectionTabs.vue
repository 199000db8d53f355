<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Section } from '../../core/present/common/document.ts';
import BlockList from './BlockList.vue';
import CollapsibleSection from './CollapsibleSection.vue';
import TabList from './TabList.vue';

const { sections } = defineProps<{ sections: Section[] }>();
defineSlots<{ default?(props: { section: Section }): unknown }>();
const tab = ref(0);
const section = computed(() => sections.at(tab.value));
const main = computed(() => section.value?.blocks.filter(({ detail }) => !detail) ?? []);
</script>

<template>
  <TabList v-model="tab" :labels="sections.map(({ title }) => title)" />
  <section v-if="section" :key="tab" role="tabpanel" :aria-label="section.title">
    <h2 class="unseen">{{ section.title }}</h2>
    <slot :section />
    <BlockList :blocks="main.length > 0 ? main : section.blocks" />
    <CollapsibleSection
      v-if="main.length > 0 && main.length < section.blocks.length"
      title="Details, as in the report's appendix"
    >
      <BlockList :blocks="section.blocks.filter(({ detail }) => detail)" />
    </CollapsibleSection>
  </section>
</template>

<style scoped>
details {
  margin-top: var(--space-5);
}
</style>
