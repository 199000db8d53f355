<script setup lang="ts">
// Shows where a paper will go, and lets the user change that.
import { shallowRef, watch } from 'vue';
import type { Destination, Paper } from '../../core/service/api.ts';
import { call, useWork } from '../desk.ts';
import type { Saving } from '../saving.ts';
import ErrorNotice from './ErrorNotice.vue';
import PaperSide from './PaperSide.vue';

const { paper, saving } = defineProps<{ paper: Paper; saving: Saving }>();
const destination = shallowRef<Destination>();
const { error, run, runInTurn } = useWork();
let proposing = Promise.resolve();

/** In turn, so that the place of one paper is never left standing for another. */
function propose(): void {
  const wanted = paper;
  proposing = runInTurn(async () => {
    [destination.value, error.value] = [undefined, ''];
    destination.value = await call('proposeDestination', { paper: wanted });
  });
}

const change = () =>
  run(async () => {
    destination.value = (await saving.choose(paper, destination.value)) ?? destination.value;
  });

/** The path to write to, unless the user thinks better of it. */
async function settle(): Promise<string | undefined> {
  await proposing;
  const settled = await (destination.value ? saving.settle(paper, destination.value) : saving.choose(paper));
  if (settled) destination.value = settled;
  return settled?.path;
}

watch(() => JSON.stringify(paper), propose, { immediate: true });
defineExpose({ settle });
</script>

<template>
  <div class="row place" role="group" aria-label="Where it goes">
    <div class="grow">
      <p>{{ destination?.name ?? '…' }}</p>
      <p class="muted small">in {{ destination?.folder }}</p>
      <PaperSide :paper />
    </div>
    <button type="button" @click="change">Change…</button>
  </div>
  <ErrorNotice :message="error" />
</template>

<style scoped>
.place {
  padding: var(--space-2) var(--space-4);
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
</style>
