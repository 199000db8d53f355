<script setup lang="ts">
// The signed actions of the Trial menu.
import { ref, shallowRef, watch } from 'vue';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { mayOverrun } from '../../core/present/meeting/status.ts';
import { meetingName } from '../../core/rules/meetings.ts';
import type { Paper, Upload } from '../../core/service/api.ts';
import ExportDialog from '../components/ExportDialog.vue';
import FileDrop from '../components/FileDrop.vue';
import SignDialog from '../components/SignDialog.vue';
import { call } from '../desk.ts';
import { paperOf } from '../papers.ts';
import { useTrial } from '../trial.ts';

export type TrialDialog = 'archive' | 'close' | 'clock' | 'countersign';

defineProps<{ dialog: TrialDialog }>();
const emit = defineEmits<{ close: [] }>();
const { status } = useTrial();
const [reason, password] = [ref(''), ref('')];
const report = shallowRef<Upload>();

const countersigned = shallowRef<Paper>();

interface Signing {
  passphrase: string;
  out: string;
}

const archive = async ({ passphrase, out }: Signing) => ({ file: (await call('archive', { passphrase, out })).folder });
const closeTrial = (passphrase: string) => call('close', { passphrase });
const confirmClock = (passphrase: string) => call('confirmClock', { reason: reason.value, passphrase });

/** The copy goes to the same side as the paper that it is made from, so that paper is read first. */
watch(report, async (chosen) => {
  countersigned.value = undefined;
  if (!chosen) return;
  const inspection = await call('inspect', { report: chosen }).then(
    ({ inspection }) => inspection,
    () => undefined,
  );
  if (report.value !== chosen) return;
  // Only a closed paper can have a password.
  const { side } = paperOf(inspection?.kind ?? 'closed report');
  countersigned.value = {
    title: `${inspection ? [inspection.meeting, inspection.kind].filter(Boolean).join(' ') : 'closed paper'} countersigned`,
    ending: '.pdf',
    side,
  };
});

function countersign({ passphrase, out }: Signing) {
  if (!report.value) throw new Error('Choose the report.');
  return call('countersign', { report: report.value, password: password.value || undefined, passphrase, out });
}
</script>

<template>
  <ExportDialog
    v-if="dialog === 'archive'"
    title="Export the complete archive"
    :meaning="MEANINGS.archive"
    :paper="paperOf('archive', '')"
    :write="archive"
    @close="emit('close')"
  >
    <p>Every plan, source file, result and report goes into one folder, unblinded and not encrypted.</p>
  </ExportDialog>
  <SignDialog
    v-else-if="dialog === 'close'"
    title="Close the trial"
    submit="Sign and close"
    :meaning="MEANINGS.close"
    :action="closeTrial"
    @close="emit('close')"
  >
    <p>A closed trial can still be read, verified and exported. Closing cannot be undone.</p>
    <p v-if="mayOverrun(status)" class="notice alert">
      No overrunning analysis has been made, and none can be once it is closed.
    </p>
    <p v-if="status.letterDue" class="notice alert">
      The board's chair has not signed the letter to the sponsor about {{ meetingName(status.letterDue) }}, and will not
      be reminded once it is closed.
    </p>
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
  <ExportDialog
    v-else
    title="Add your signature to a report"
    submit="Sign and save"
    :meaning="MEANINGS.countersign"
    :paper="countersigned"
    :write="countersign"
    @close="emit('close')"
  >
    <FileDrop
      :label="report?.file ?? 'Drop the signed PDF here, or click to choose it'"
      accept=".pdf"
      @chosen="report = $event[0]"
    />
    <label class="field">Its password, if it has one <input v-model="password" type="password" /></label>
  </ExportDialog>
</template>
