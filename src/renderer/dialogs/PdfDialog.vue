<script setup lang="ts">
// Signs and saves a document whose only option is its paper.
import { ref } from 'vue';
import type { Written } from '../../core/service/api.ts';
import PaperField from '../components/PaperField.vue';
import SignDialog from '../components/SignDialog.vue';
import { useTrial } from '../trial.ts';

const { issue } = defineProps<{
  title: string;
  meaning: string;
  issue: (options: { paper: 'a4' | 'letter'; passphrase: string; warned: string }) => Promise<Written>;
}>();
const emit = defineEmits<{ close: [] }>();
const { saved } = useTrial();
const paper = ref<'a4' | 'letter'>('a4');

const save = async (passphrase: string, warned: string) =>
  saved(await issue({ paper: paper.value, passphrase, warned }));
</script>

<template>
  <SignDialog :title submit="Sign and export" :meaning :action="save" long @close="emit('close')">
    <p><slot /></p>
    <div class="columns"><PaperField v-model="paper" /></div>
  </SignDialog>
</template>
