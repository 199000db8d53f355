<script setup lang="ts">
import { onMounted, ref, shallowRef } from 'vue';
import type { Folder, Startup, TrialStatus, Upload } from '../../core/service/api.ts';
import ErrorNotice from '../components/ErrorNotice.vue';
import HelpMenu from '../components/HelpMenu.vue';
import { call, useWork } from '../desk.ts';
import CreateDialog from '../dialogs/CreateDialog.vue';
import InspectDialog from '../dialogs/InspectDialog.vue';
import SignInDialog from '../dialogs/SignInDialog.vue';
import PlanEditor from '../editor/PlanEditor.vue';

const { startup, requested } = defineProps<{ startup: Startup; requested: string | null }>();
const emit = defineEmits<{ opened: [status: TrialStatus] }>();
const path = defineModel<string>('folder', { required: true });
const listing = shallowRef<Folder>();
const typed = ref(path.value);
const signingIn = ref(requested);
const [creating, building, inspecting] = [ref(false), ref(false), ref(false)];
const built = shallowRef<Upload>();
const { busy, error, run } = useWork();

function visit(where: string): Promise<void> {
  return run(async () => {
    if (/\.dsmb(-backup)?$/i.test(where)) signingIn.value = where;
    else {
      listing.value = await call('listFolder', { folder: where });
      typed.value = path.value = listing.value.folder;
    }
  });
}

const openExample = (example: string) =>
  run(async () => emit('opened', await call('createExample', { example, folder: path.value })));

onMounted(() => visit(path.value));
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
      <div>
        <h1>DSMB Desk</h1>
        <p class="muted">Interim monitoring for the closed session of a data and safety monitoring board</p>
      </div>
    </header>
    <ErrorNotice :message="error" />
    <section class="card stack">
      <div class="row ends">
        <h2>Trials</h2>
        <div class="row">
          <HelpMenu /><button @click="inspecting = true">Check a report…</button
          ><button class="primary" @click="creating = true">New trial…</button>
        </div>
      </div>
      <form class="row fields" autocomplete="off" @submit.prevent="visit(typed)">
        <label class="field path">Folder <input v-model="typed" /></label>
        <button>Go</button>
        <button type="button" :disabled="!listing?.parent" @click="visit(listing?.parent ?? path)">Up</button>
      </form>
      <ul v-if="listing?.entries.length">
        <li v-for="entry in listing.entries" :key="entry.path">
          <button class="row ends" @click="visit(entry.path)">
            <strong v-if="entry.kind === 'trial'">{{ entry.name }}</strong>
            <span v-else>{{ entry.name }}</span>
            <span class="muted small">{{ entry.kind }}</span>
          </button>
        </li>
      </ul>
      <p v-else class="muted">There is no trial in this folder. Create one, go to another folder, or try an example.</p>
    </section>
    <section class="card stack">
      <h2>Examples</h2>
      <div v-for="example in startup.examples" :key="example.id" class="example">
        <span>{{ example.title }}</span>
        <button :disabled="busy" :aria-label="`Open example: ${example.title}`" @click="openExample(example.id)">
          Open example
        </button>
      </div>
    </section>
    <p class="muted small">{{ startup.software }}, in {{ startup.host }}. It makes no network request.</p>
  </main>
  <SignInDialog v-if="signingIn" :file="signingIn" @opened="emit('opened', $event)" @close="signingIn = null" />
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
  grid-template-columns: 1fr auto;
  align-items: center;
  gap: 16px;
}

.start {
  max-width: 52rem;
  margin: 0 auto;
  padding: 3rem 1.5rem;
}
header {
  gap: 1rem;
  margin-bottom: 0.5rem;
}
.path {
  flex: 1;
}
ul {
  overflow-y: auto;
  max-height: 17rem;
  padding: 3px;
  list-style: none;
}
li button {
  width: 100%;
  border: 0;
  border-bottom: 1px solid var(--line);
  border-radius: 0;
  text-align: left;
}
</style>
