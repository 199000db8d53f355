<script setup lang="ts">
import { FolderOpen, Plus } from '@lucide/vue';
import { onMounted, ref, shallowRef, useTemplateRef } from 'vue';
import type { Startup, TrialStatus, Upload } from '../../core/service/api.ts';
import ErrorNotice from '../components/ErrorNotice.vue';
import FolderBrowser from '../components/FolderBrowser.vue';
import HelpMenu from '../components/HelpMenu.vue';
import RecentTrials from '../components/RecentTrials.vue';
import { call, useWork } from '../desk.ts';
import CreateDialog from '../dialogs/CreateDialog.vue';
import InspectDialog from '../dialogs/InspectDialog.vue';
import SignInDialog from '../dialogs/SignInDialog.vue';
import KeptDraft from '../editor/KeptDraft.vue';
import PlanEditor from '../editor/PlanEditor.vue';

const { startup } = defineProps<{ startup: Startup }>();
const emit = defineEmits<{ opened: [status: TrialStatus] }>();
const path = defineModel<string>('folder', { required: true });
const systemDialogs = ref(false);
const signingIn = defineModel<string | null>('requested', { required: true });
const [creating, building, inspecting] = [ref(false), ref(false), ref(false)];
const built = shallowRef<Upload>();
const browser = useTemplateRef<{ settle(): Promise<void> }>('browser');
const { busy, error, run } = useWork();

function open(file: string): void {
  const isTrial = /\.dsmb(-backup)?$/i.test(file);
  error.value = isTrial ? '' : `${file} is not a trial. The name of a trial's file ends in .dsmb.`;
  if (isTrial) signingIn.value = file;
}

const askSystem = () =>
  run(async () => {
    const file = await call('askToOpen', { what: 'trial', folder: path.value });
    if (file) open(file);
  });

/** In the folder whose path is on show, whether or not Go was pressed. The path of a trial opens that instead. */
const makeHere = (make: () => unknown) =>
  run(async () => {
    await browser.value?.settle();
    if (!signingIn.value) await make();
  });

const newTrial = () => makeHere(() => (creating.value = true));
const openExample = (example: string) =>
  makeHere(async () => emit('opened', await call('createExample', { example, folder: path.value })));

onMounted(async () => ({ systemDialogs: systemDialogs.value } = await call('places', {})));
</script>

<template>
  <main v-if="building" class="stack page">
    <PlanEditor
      title="New plan"
      submit="Create the trial…"
      @done="[built, creating] = [$event, true]"
      @cancel="[built, building] = [undefined, false]"
    />
  </main>
  <main v-else class="stack start">
    <header class="row">
      <img src="/icon.svg" alt="" width="48" height="48" />
      <div class="grow">
        <h1>DSMB Desk</h1>
        <p class="muted">Interim monitoring for the closed session of a data and safety monitoring board</p>
      </div>
      <HelpMenu />
      <button @click="inspecting = true">Check a report…</button>
      <button class="primary" @click="newTrial"><Plus />New trial…</button>
    </header>
    <ErrorNotice :message="error" />
    <KeptDraft @resume="building = true" />
    <div class="halves">
      <div class="stack">
        <RecentTrials @chosen="open" />
        <section class="card stack">
          <h2>Examples</h2>
          <div v-for="example in startup.examples" :key="example.id" class="example">
            <span>{{ example.title }}</span>
            <button :disabled="busy" :aria-label="`Open example: ${example.title}`" @click="openExample(example.id)">
              Open example
            </button>
          </div>
        </section>
      </div>
      <section class="card stack">
        <div class="row ends">
          <h2>Trials</h2>
          <button v-if="systemDialogs" @click="askSystem"><FolderOpen />Open a trial…</button>
        </div>
        <FolderBrowser
          ref="browser"
          v-model="path"
          empty="There is no trial in this folder. Create one, go to another folder, or try an example."
          @chosen="open"
        />
        <p class="muted small">A new trial or an example is made in this folder.</p>
      </section>
    </div>
    <p class="muted small">{{ startup.software }}, in {{ startup.host }}. It makes no network request.</p>
  </main>
  <SignInDialog
    v-if="signingIn"
    :key="signingIn"
    :file="signingIn"
    @opened="emit('opened', $event)"
    @close="signingIn = null"
  />
  <CreateDialog
    v-if="creating"
    :folder="path"
    :built
    @opened="emit('opened', $event)"
    @build="[building, creating] = [true, false]"
    @close="creating = false"
  />
  <InspectDialog v-if="inspecting" @close="inspecting = false" />
</template>

<style scoped>
.example {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: center;
  gap: var(--space-4);
}
.start {
  max-width: 84rem;
  margin: 0 auto;
  padding: clamp(var(--space-5), 6vh, 6rem) var(--space-6);
}
header {
  margin-bottom: var(--space-2);
}
.halves {
  display: grid;
  grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
  gap: var(--space-4);
  align-items: start;
}
</style>
