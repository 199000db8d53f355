<script setup lang="ts">
// The signed actions of the Trial menu.
import { ref, shallowRef } from 'vue';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import type { Upload } from '../../core/service/api.ts';
import FileDrop from '../components/FileDrop.vue';
import SignDialog from '../components/SignDialog.vue';
import { call } from '../desk.ts';
import { useTrial } from '../trial.ts';

export type TrialDialog = 'archive' | 'close' | 'clock' | 'countersign';

defineProps<{ dialog: TrialDialog }>();
const emit = defineEmits<{ close: [] }>();
const { saved } = useTrial();
const [reason, password] = [ref(''), ref('')];
const report = shallowRef<Upload>();

const archive = async (passphrase: string) => saved({ file: (await call('archive', { passphrase })).folder });
const closeTrial = (passphrase: string) => call('close', { passphrase });
const confirmClock = (passphrase: string) => call('confirmClock', { reason: reason.value, passphrase });

async function countersign(passphrase: string): Promise<void> {
  if (!report.value) throw new Error('Choose the report.');
  saved(await call('countersign', { report: report.value, password: password.value || undefined, passphrase }));
}
</script>

<template>
  <SignDialog
    v-if="dialog === 'archive'"
    title="Export the complete archive"
    submit="Sign and export"
    :meaning="MEANINGS.archive"
    :action="archive"
    @close="emit('close')"
  >
    <p>
      Every plan, source file, result and report goes into a folder beside the trial file, unblinded and not encrypted.
    </p>
  </SignDialog>
  <SignDialog
    v-else-if="dialog === 'close'"
    title="Close the trial"
    submit="Sign and close"
    :meaning="MEANINGS.close"
    :action="closeTrial"
    @close="emit('close')"
  >
    <p>A closed trial can still be read, verified and exported. Closing cannot be undone.</p>
  </SignDialog>
  <SignDialog
    v-else-if="dialog === 'clock'"
    title="Confirm the clock"
    submit="Sign and confirm"
    :meaning="MEANINGS.clock"
    :action="confirmClock"
    @close="emit('close')"
  >
    <label class="field"
      >Why the trail's last entry has a later time <textarea v-model="reason" rows="2" required />
    </label>
  </SignDialog>
  <SignDialog
    v-else
    title="Add your signature to a report"
    submit="Sign and save"
    :meaning="MEANINGS.countersign"
    :action="countersign"
    @close="emit('close')"
  >
    <FileDrop
      :label="report?.file ?? 'Drop the signed PDF here, or click to choose it'"
      accept=".pdf"
      @chosen="report = $event[0]"
    />
    <label class="field">Its password, if it has one <input v-model="password" type="password" /></label>
  </SignDialog>
</template>
