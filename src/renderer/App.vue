<script setup lang="ts">
import { onMounted, ref, shallowRef } from 'vue';
import type { Created, Startup, TrialStatus } from '../core/service/api.ts';
import ErrorNotice from './components/ErrorNotice.vue';
import { call, useWork } from './desk.ts';
import RecoveryKeyDialog from './dialogs/RecoveryKeyDialog.vue';
import { closeDrafts, draftProblem, openDrafts } from './drafts.ts';
import { catalogue } from './editor/catalogue.ts';
import StartScreen from './screens/StartScreen.vue';
import TrialWindow from './screens/TrialWindow.vue';

const startup = shallowRef<Startup>();
const opened = shallowRef<TrialStatus>();
const [folder, recoveryKey] = [ref(''), ref('')];
const requested = ref<string | null>(null);
const { error, run } = useWork();

async function open({ recoveryKey: key = '', ...status }: TrialStatus & Partial<Created>): Promise<void> {
  await openDrafts();
  [opened.value, recoveryKey.value] = [status, status.example ? '' : key];
}

/** Locking is signing out, with the same trial asked for again: no key stays in memory. */
function signOut(lock: boolean): Promise<void> {
  closeDrafts();
  [requested.value, opened.value, recoveryKey.value] = [(lock && opened.value?.file) || null, undefined, ''];
  return run(() => call('signOut', {}));
}

onMounted(() =>
  run(async () => {
    // A reloaded window starts signed out, so the service must too.
    await call('signOut', {});
    await openDrafts();
    startup.value = await call('startup', {});
    catalogue.value = startup.value.catalogue;
    [folder.value, requested.value] = [startup.value.workspace, startup.value.trial];
  }),
);
</script>

<template>
  <ErrorNotice :message="error || draftProblem" />
  <TrialWindow v-if="opened" :initial="opened" @close="signOut(false)" @lock="signOut(true)" />
  <StartScreen v-else-if="startup" v-model:folder="folder" :startup :requested @opened="open" />
  <RecoveryKeyDialog v-if="recoveryKey" :recovery-key @close="recoveryKey = ''" />
</template>
