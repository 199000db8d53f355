<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue';
import type { Created, Startup, TrialStatus } from '../core/service/api.ts';
import ErrorNotice from './components/ErrorNotice.vue';
import FormDialog from './components/FormDialog.vue';
import { call, useWork } from './desk.ts';
import RecoveryKeyDialog from './dialogs/RecoveryKeyDialog.vue';
import { closeDrafts, draftProblem, flushDrafts, openDrafts } from './drafts.ts';
import { catalogue } from './editor/catalogue.ts';
import { holderOf, unstored } from './recovery-keys.ts';
import StartScreen from './screens/StartScreen.vue';
import TrialWindow from './screens/TrialWindow.vue';

const startup = shallowRef<Startup>();
const opened = shallowRef<TrialStatus>();
const folder = ref('');
const requested = ref<string | null>(null);
const { error, runInTurn } = useWork();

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
  return runInTurn(() => call('signOut', {}));
}

/** A trial that was double-clicked while another is open. */
const offered = ref<string>();

function offer(trial: string): void {
  if (!opened.value) requested.value = trial;
  else if (opened.value.file !== trial) offered.value = trial;
}

async function takeOffer(): Promise<void> {
  const trial = offered.value;
  if (opened.value) await signOut(false);
  requested.value = trial ?? null;
}

onMounted(() =>
  runInTurn(async () => {
    // A reloaded window starts signed out, so the service must too.
    await call('signOut', {});
    await openDrafts();
    startup.value = await call('startup', {});
    catalogue.value = startup.value.catalogue;
    [folder.value, requested.value] = [startup.value.workspace, startup.value.trial];
    window.dsmbListen?.({ open: offer, keepDrafts: flushDrafts });
  }),
);
</script>

<template>
  <ErrorNotice :message="error" />
  <TrialWindow v-if="opened" :initial="opened" @close="signOut(false)" @lock="signOut(true)" />
  <StartScreen v-else-if="startup" v-model:folder="folder" v-model:requested="requested" :startup @opened="open" />
  <RecoveryKeyDialog
    v-if="opened && recoveryKey"
    :recovery-key
    :file="opened.file"
    @stored="unstored.delete(holderOf(opened))"
  />
  <FormDialog
    v-if="offered"
    title="Open another trial?"
    submit="Sign out and open it"
    :action="takeOffer"
    @close="offered = undefined"
  >
    <p>You asked to open {{ offered }}</p>
    <p>
      That signs you out of this trial. What you have typed is kept as a draft. Data files that are loaded are
      forgotten, and a computation that is running is cancelled.
    </p>
  </FormDialog>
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
