<script setup lang="ts">
// Signs and saves a document whose only option is its paper.
import { computed, ref } from 'vue';
import type { Written } from '../../core/service/api.ts';
import ExportDialog from '../components/ExportDialog.vue';
import PaperField from '../components/PaperField.vue';
import { paperOf } from '../papers.ts';

const { kind = 'plan' } = defineProps<{
  title: string;
  meaning: string;
  kind?: 'plan' | 'rehearsal' | 'open report from a check';
  issue: (options: { paper: 'a4' | 'letter'; passphrase: string; warned: string; out: string }) => Promise<Written>;
}>();
const emit = defineEmits<{ close: [] }>();
const paper = ref<'a4' | 'letter'>('a4');
const exported = computed(() => paperOf(kind));
</script>

<template>
  <ExportDialog
    :title
    :meaning
    :paper="exported"
    :write="(options) => issue({ ...options, paper })"
    long
    @close="emit('close')"
  >
    <p><slot /></p>
    <div class="columns"><PaperField v-model="paper" /></div>
  </ExportDialog>
</template>
