<script setup lang="ts">
import { onMounted, ref, shallowRef } from 'vue';
import type { PlanView, Upload } from '../../core/api.ts';
import { signedText } from '../../core/present/format.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import SignDialog from '../components/SignDialog.vue';
import { call, useWork } from '../desk.ts';
import { useTrial } from '../trial.ts';

const { status, refresh, go } = useTrial();
const view = shallowRef<PlanView>();
const locking = ref(false);
const { error, run } = useWork();

const load = async () => (view.value = await call('readPlan', {}));

const replace = ([plan]: Upload[]) =>
  run(async () => {
    await call('replaceDraft', { plan });
    await Promise.all([load(), refresh()]);
  });

async function lock(passphrase: string): Promise<void> {
  status.value = await call('lock', { passphrase });
  go({ name: 'overview' });
}

onMounted(() => run(load));
</script>

<template>
  <header class="row ends">
    <div>
      <h1>Monitoring plan</h1>
      <p class="muted">
        {{ status.lock ? `Locked by ${signedText(status.lock)}` : 'Draft: no look can be taken until it is locked.' }}
      </p>
    </div>
    <button v-if="!status.lock" class="primary" @click="locking = true">Lock the plan…</button>
  </header>
  <ErrorNotice :message="error" />
  <section v-for="section in view?.sections" :key="section.title" class="card stack">
    <h2>{{ section.title }}</h2>
    <BlockList :blocks="section.blocks" />
  </section>
  <p class="muted small">SHA-256 of the plan: {{ view?.sha256 }}</p>
  <FileDrop
    v-if="!status.lock"
    label="To replace the draft, drop another plan file here or click to choose it"
    accept=".json"
    @chosen="replace"
  />
  <SignDialog
    v-if="locking"
    title="Lock the plan"
    submit="Sign and lock"
    :meaning="MEANINGS.lock"
    :action="lock"
    @close="locking = false"
  >
    <p>Locking fixes the tests, boundaries, bands and seeds. It cannot be undone.</p>
  </SignDialog>
</template>
