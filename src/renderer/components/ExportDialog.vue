<script setup lang="ts">
// A signature that writes a file. It shows where the file will go, and lets the signer change that.
import { shallowRef, watch } from 'vue';
import type { Destination, Paper } from '../../core/service/api.ts';
import { call, useWork } from '../desk.ts';
import { type Saved, useTrial } from '../trial.ts';
import ErrorNotice from './ErrorNotice.vue';
import PaperSide from './PaperSide.vue';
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
const destination = shallowRef<Destination>();
const { error, run } = useWork();
let proposing = Promise.resolve();

/** In turn, so that the place of one paper is never left standing for another. */
function propose(): void {
  const wanted = paper;
  proposing = proposing.then(async () => {
    [destination.value, error.value] = [undefined, ''];
    try {
      if (wanted) destination.value = await call('proposeDestination', { paper: wanted });
    } catch (failure) {
      error.value = failure instanceof Error ? failure.message : String(failure);
    }
  });
}

const change = () =>
  run(async () => {
    await proposing;
    if (paper) destination.value = (await saving.choose(paper, destination.value)) ?? destination.value;
  });

async function sign(passphrase: string, warned: string): Promise<void> {
  await proposing;
  if (!paper) throw new Error('Choose what is to be signed.');
  const settled = await (destination.value ? saving.settle(paper, destination.value) : saving.choose(paper));
  if (!settled) throw new Error('Nothing was signed or saved. Click “Change…” to choose another place.');
  destination.value = settled;
  saved(await write({ passphrase, warned, out: settled.path }));
}

watch(() => JSON.stringify(paper), propose, { immediate: true });
</script>

<template>
  <SignDialog :title :submit :meaning :action="sign" :long :own-drafts @close="emit('close')">
    <slot />
    <div v-if="paper" class="row place" role="group" aria-label="Where it goes">
      <div class="grow">
        <p>{{ destination?.name ?? '…' }}</p>
        <p class="muted small">in {{ destination?.folder }}</p>
        <PaperSide :paper />
      </div>
      <button type="button" @click="change">Change…</button>
    </div>
    <ErrorNotice :message="error" />
  </SignDialog>
</template>

<style scoped>
.place {
  padding: var(--space-2) var(--space-4);
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
</style>
