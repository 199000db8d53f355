<script setup lang="ts">
// It opens once it is `wanted`, and then closes only by a click, so that nothing vanishes while it is being edited.
import { ref, watch } from 'vue';
import CollapsibleSection from '../components/CollapsibleSection.vue';

const { wanted, wrong } = defineProps<{ title: string; wanted: boolean; wrong: boolean; summary?: string }>();
const open = ref(wanted || wrong);
watch([() => wanted, () => wrong], (now, before) => (open.value ||= now.some((own, place) => own && !before[place])));
</script>

<template>
  <CollapsibleSection v-model:open="open" :title>
    <template v-if="!open && (wrong || summary)" #summary>
      <span :class="wrong ? 'problem' : 'small'">{{ wrong ? 'Something to mend' : summary }}</span>
    </template>
    <slot />
  </CollapsibleSection>
</template>
