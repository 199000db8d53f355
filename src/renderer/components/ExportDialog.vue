<script setup lang="ts">
// A signature that writes a file. It shows where the file will go, and lets the signer change that.
import { useTemplateRef } from 'vue';
import type { Paper } from '../../core/service/api.ts';
import { type Saved, useTrial } from '../trial.ts';
import DestinationField from './DestinationField.vue';
import SignDialog from './SignDialog.vue';

const {
  paper,
  write,
  submit = 'Sign and export',
} = defineProps<{
  title: string;
  submit?: string;
  meaning: string;
  /** Without one, it is not yet known what will be written. */
  paper?: Paper;
  write: (options: { passphrase: string; warned: string; out: string }) => Promise<Saved>;
  long?: boolean;
  ownDrafts?: boolean;
}>();
const emit = defineEmits<{ close: [] }>();
defineSlots<{ default(): unknown }>();
const { saving, saved } = useTrial();
const place = useTemplateRef<{ settle(): Promise<string | undefined> }>('place');

async function sign(passphrase: string, warned: string): Promise<void> {
  if (!place.value) throw new Error('Choose what is to be signed.');
  const out = await place.value.settle();
  if (!out) throw new Error('Nothing was signed or saved. Click “Change…” to choose another place.');
  saved(await write({ passphrase, warned, out }));
}
</script>

<template>
  <SignDialog :title :submit :meaning :action="sign" :long :own-drafts @close="emit('close')">
    <slot />
    <DestinationField v-if="paper" ref="place" :paper :saving />
  </SignDialog>
</template>
