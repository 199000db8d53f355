<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue';
import type { Created, Startup, TrialStatus } from '../core/service/api.ts';
import ErrorNotice from './components/ErrorNotice.vue';
import { call, useWork } from './desk.ts';
import RecoveryKeyDialog from './dialogs/RecoveryKeyDialog.vue';
import { closeDrafts, draftProblem, openDrafts } from './drafts.ts';
import { catalogue } from './editor/catalogue.ts';
import { holderOf, unstored } from './recovery-keys.ts';
import StartScreen from './screens/StartScreen.vue';
import TrialWindow from './screens/TrialWindow.vue';

const startup = shallowRef<Startup>();
const opened = shallowRef<TrialStatus>();
const folder = ref('');
const requested = ref<string | null>(null);
const { error, run } = useWork();

const recoveryKey = computed(() => opened.value && unstored.get(holderOf(opened.value)));

async function open({ recoveryKey: key, ...status }: TrialStatus & Partial<Created>): Promise<void> {
  if (key && !status.example) unstored.set(holderOf(status), key);
  await openDrafts();
  opened.value = status;
}

/** Locking is signing out, with the same trial asked for again: the service forgets every key. */
function signOut(lock: boolean): Promise<void> {
  closeDrafts();
  [requested.value, opened.value] = [(lock && opened.value?.file) || null, undefined];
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
  <ErrorNotice :message="error" />
  <TrialWindow v-if="opened" :initial="opened" @close="signOut(false)" @lock="signOut(true)" />
  <StartScreen v-else-if="startup" v-model:folder="folder" :startup :requested @opened="open" />
  <RecoveryKeyDialog
    v-if="opened && recoveryKey"
    :recovery-key
    :file="opened.file"
    @stored="unstored.delete(holderOf(opened))"
  />
  <p v-if="draftProblem" class="notice error row ends unkept" role="alert">
    <span>{{ draftProblem }}</span><button class="quiet" @click="draftProblem = ''">Dismiss</button>
  </p>
</template>

<style scoped>
.unkept {
  position: fixed;
  z-index: 10;
  inset: auto 0 0;
  flex-wrap: nowrap;
}
</style>
