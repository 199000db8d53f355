<script setup lang="ts">
import { onMounted, ref, shallowRef } from 'vue';
import type { Startup, TrialStatus } from '../core/api.ts';
import ErrorNotice from './components/ErrorNotice.vue';
import { call, useWork } from './desk.ts';
import StartScreen from './screens/StartScreen.vue';
import TrialWindow from './screens/TrialWindow.vue';

const startup = shallowRef<Startup>();
const opened = shallowRef<TrialStatus>();
const folder = ref('');
const requested = ref<string | null>(null);
const { error, run } = useWork();

function signOut(): Promise<void> {
  opened.value = undefined;
  requested.value = null;
  return run(() => call('signOut', {}));
}

onMounted(() =>
  run(async () => {
    // A reloaded window starts signed out, so the service must too.
    await call('signOut', {});
    startup.value = await call('startup', {});
    [folder.value, requested.value] = [startup.value.workspace, startup.value.trial];
  }),
);
</script>

<template>
  <ErrorNotice :message="error" />
  <TrialWindow v-if="opened" :initial="opened" @close="signOut" />
  <StartScreen v-else-if="startup" v-model:folder="folder" :startup :requested @opened="opened = $event" />
</template>
