<script setup lang="ts">
// A signature: who signs, when and with what meaning, and their passphrase once more.
import { ref } from 'vue';
import { personText, timestamp } from '../../core/present/common/format.ts';
import { screenKey, useTrial } from '../trial.ts';
import FormDialog from './FormDialog.vue';
import JobProgress from './JobProgress.vue';

const { action } = defineProps<{
  title: string;
  submit: string;
  meaning: string;
  /** `warned` is the warning that the signer has been shown, if any. */
  action: (passphrase: string, warned: string) => Promise<unknown>;
  /** The action is a computation, with progress and cancel. */
  long?: boolean;
  /** Its owner keeps the drafts. Otherwise its prose is kept here, under the screen and the title. */
  ownDrafts?: boolean;
}>();
const emit = defineEmits<{ close: [] }>();
const { status, screen, refresh } = useTrial();
const passphrase = ref(status.value.example?.passphrase ?? '');
const warned = ref('');
const now = timestamp(new Date().toISOString());

async function sign(): Promise<void> {
  try {
    await action(passphrase.value, warned.value);
  } catch (failure) {
    if (!(failure instanceof Error) || failure.cause !== 'unconfirmed') throw failure;
    warned.value = failure.message;
    throw new Error(`Nothing is signed yet. ${failure.message}`, { cause: failure });
  }
  await refresh();
}
</script>

<template>
  <FormDialog
    :title
    :submit="warned ? `${submit} anyway` : submit"
    :action="sign"
    :kept-as="ownDrafts ? undefined : `dialog ${screenKey(screen)} ${title}`"
    @close="emit('close')"
  >
    <slot />
    <p class="notice">
      <strong>{{ meaning }}</strong><br />{{ personText(status.user) }}, {{ now }}
    </p>
    <label class="field">Your passphrase <input v-model="passphrase" type="password" required /></label>
    <template v-if="long" #busy><JobProgress /></template>
  </FormDialog>
</template>
