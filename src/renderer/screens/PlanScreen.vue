<script setup lang="ts">
import { computed, onMounted, ref, shallowRef, watch } from 'vue';
import { signedText } from '../../core/present/common/format.ts';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { mayChangePlan } from '../../core/present/meeting/status.ts';
import type { PlanView, Responses, Upload } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import LevelNotice from '../components/LevelNotice.vue';
import PlanWarnings from '../components/PlanWarnings.vue';
import SectionCards from '../components/SectionCards.vue';
import SignDialog from '../components/SignDialog.vue';
import { call, useWork } from '../desk.ts';
import PdfDialog from '../dialogs/PdfDialog.vue';
import { useDraft } from '../drafts.ts';
import KeptDraft from '../editor/KeptDraft.vue';
import PlanEditor from '../editor/PlanEditor.vue';
import SimulationPanel from '../editor/SimulationPanel.vue';
import { usePlanDraft } from '../editor/use-plan-draft.ts';
import { useTrial } from '../trial.ts';

const { status, can, refresh, go } = useTrial();
const view = shallowRef<PlanView>();
const [locking, editing, simulating, exporting] = [ref(false), ref(false), ref(false), ref(false)];
const amendment = shallowRef<{ plan: Upload; changes: Responses['compareAmendment'] }>();
const [reason, decidedBlind] = [useDraft('amendment reason', ''), useDraft('amendment statement', '')];
const { state: unfinished, changed: unsaved } = usePlanDraft(() => view.value?.text);
const { error, run, runInTurn } = useWork();
const changeable = computed(() => can('plan-amended') && mayChangePlan(status.value));

async function load(): Promise<void> {
  [view.value, editing.value, simulating.value] = [await call('readPlan', {}), false, false];
  await refresh();
}

/** A plan from a file leaves the editor's draft as it is. */
async function saved(): Promise<void> {
  const edited = editing.value;
  await load();
  if (edited) unfinished.discard();
}

const change = (plan: Upload) =>
  run(async () => {
    // Another program may have changed the plan while the editor was open. The editor then says so.
    const [shown, stored] = [view.value, await call('readPlan', {})];
    view.value = stored;
    if (editing.value && stored.text !== shown?.text) return;
    if (status.value.lock) amendment.value = { plan, changes: await call('compareAmendment', { plan }) };
    else await call('replaceDraft', { plan }).then(saved);
  });

async function amend(passphrase: string): Promise<void> {
  if (!amendment.value) return;
  const { plan, changes } = amendment.value;
  const statement = changes.warnings.length > 0 ? decidedBlind.value : undefined;
  await call('amend', { plan, reason: reason.value, decidedBlind: statement, passphrase }).then(saved);
  for (const draft of [reason, decidedBlind]) draft.discard();
}

async function lock(passphrase: string): Promise<void> {
  status.value = await call('lock', { passphrase });
  go({ name: 'overview' });
}

// A refusal is of the plan as it then was.
watch([editing, () => JSON.stringify(unfinished.value.plan)], () => (error.value = ''));
onMounted(() => runInTurn(load));
</script>

<template>
  <ErrorNotice :message="error" />
  <PlanEditor
    v-if="editing && view"
    :title="status.lock ? 'Amend the plan' : 'Edit the draft'"
    :submit="status.lock ? 'Compare…' : 'Save the draft'"
    :text="view.text"
    :under-way="status.meetings.length > 0"
    @done="change"
    @cancel="editing = false"
  />
  <template v-else-if="simulating && view">
    <header class="row ends">
      <h1>Simulate the plan</h1>
      <button @click="run(load)">Back to the plan</button>
    </header>
    <SimulationPanel :plan="view.plan" :attachable="!status.lock" />
  </template>
  <template v-else>
    <header class="row ends">
      <div>
        <h1>Monitoring plan</h1>
        <p class="muted">
          {{ status.lock ? `Locked by ${signedText(status.lock)}` : 'Draft: no look can be taken until it is locked.' }}
        </p>
      </div>
      <div v-if="view" class="row">
        <button v-if="can('plan-exported')" @click="exporting = true">Export as PDF…</button>
        <template v-if="changeable">
          <button @click="simulating = true">Simulate…</button>
          <button @click="editing = true">{{ status.lock ? 'Amend…' : 'Edit…' }}</button>
          <button v-if="!status.lock" @click="go({ name: 'transfer', purpose: 'look' })">Check and rehearse</button>
          <button v-if="!status.lock" class="primary" @click="locking = true">Lock the plan…</button>
        </template>
      </div>
    </header>
    <KeptDraft v-if="view && changeable" :text="view.text" @resume="editing = true" />
    <PlanWarnings v-if="!status.lock && !locking" :warnings="view?.warnings ?? []" />
    <SectionCards :sections="view?.sections ?? []" />
    <p v-if="view" class="muted small">SHA-256 of version {{ view.version }}: {{ view.sha256 }}</p>
    <FileDrop
      v-if="view && changeable"
      :label="`To ${status.lock ? 'amend the plan' : 'replace the draft'} from a file, drop it here or click to choose it`"
      accept=".json"
      @chosen="change($event[0])"
    />
  </template>
  <PdfDialog
    v-if="exporting"
    title="Export the plan"
    :meaning="MEANINGS.plan"
    :issue="(options) => call('planReport', options)"
    @close="exporting = false"
  >
    It has the plan in words, its boundaries and any attached simulation.
    {{ status.lock ? '' : 'Every page says DRAFT.' }} A board member approves it by adding their signature.
  </PdfDialog>
  <SignDialog
    v-if="locking"
    title="Lock the plan"
    submit="Sign and lock"
    :meaning="MEANINGS.lock"
    :action="lock"
    @close="locking = false"
  >
    <p>Locking fixes the tests, boundaries, bands and seeds. Any later change is a signed amendment.</p>
    <p v-if="unsaved" class="notice alert">
      Your unfinished changes are not saved, and are not in the plan that you would lock. To include them, cancel and
      click “Resume”.
    </p>
    <p class="muted">To try the report on dummy arms first, cancel and click “Check and rehearse”.</p>
    <PlanWarnings :warnings="view?.warnings ?? []" />
  </SignDialog>
  <SignDialog
    v-if="amendment"
    title="Amend the plan"
    submit="Sign and amend"
    :meaning="MEANINGS.amend"
    :action="amend"
    @close="amendment = undefined"
  >
    <BlockList :blocks="[amendment.changes]" />
    <p v-if="status.meetings.length > 0" class="notice alert">
      Every later report will say that this was made after unblinding.
    </p>
    <LevelNotice v-model="decidedBlind" :warnings="amendment.changes.warnings" />
    <label class="field">Reason <textarea v-model="reason" rows="2" required /></label>
  </SignDialog>
</template>
