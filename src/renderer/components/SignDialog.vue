<script setup lang="ts">
// A signature: who signs, when and with what meaning, and their passphrase once more.
import { ref } from 'vue';
import { personText, timestamp } from '../../core/present/common/format.ts';
import { useTrial } from '../trial.ts';
import FormDialog from './FormDialog.vue';
import JobProgress from './JobProgress.vue';

const { action } = defineProps<{
  title: string;
  submit: string;
  meaning: string;
  action: (passphrase: string) => Promise<unknown>;
  /** The action is a computation, with progress and cancel. */
  long?: boolean;
}>();
const emit = defineEmits<{ close: [] }>();
const { status, refresh } = useTrial();
const passphrase = ref(status.value.example?.passphrase ?? '');
const now = timestamp(new Date().toISOString());

async function sign(): Promise<void> {
  await action(passphrase.value);
  await refresh();
}
</script>

<template>
  <FormDialog :title :submit :action="sign" @close="emit('close')">
    <slot />
    <p class="notice">
      <strong>{{ meaning }}</strong><br />{{ personText(status.user) }}, {{ now }}
    </p>
    <label class="field">Your passphrase <input v-model="passphrase" type="password" required /></label>
    <template v-if="long" #busy><JobProgress /></template>
  </FormDialog>
</template>
