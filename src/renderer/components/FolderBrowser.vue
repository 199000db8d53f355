<script setup lang="ts">
// Lists a folder's trials, or with `ending` its files of that kind. A path that names a file chooses it.
import { ArchiveRestore, ArrowUp, File, FileLock, Folder, FolderPlus, HardDrive } from '@lucide/vue';
import { onMounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Responses } from '../../core/service/api.ts';
import { call, useWork } from '../desk.ts';
import ErrorNotice from './ErrorNotice.vue';

const ICONS = { folder: Folder, trial: FileLock, backup: ArchiveRestore, file: File };

const { ending } = defineProps<{ ending?: string; empty: string }>();
const emit = defineEmits<{ chosen: [path: string] }>();
const folder = defineModel<string>({ required: true });
const [listing, places] = [shallowRef<Responses['browse']>(), shallowRef<Responses['places']>()];
const [typed, newName] = [ref(folder.value), ref<string>()];
const [list, nameField] = [useTemplateRef('list'), useTemplateRef('nameField')];
const { busy, error, run, runInTurn } = useWork();
let edits = 0;

/** The path that is shown never replaces one that was typed after it was asked for. */
async function show(path: string, from = folder.value, editsThen = edits): Promise<void> {
  const wasInList = list.value?.contains(document.activeElement);
  error.value = '';
  listing.value = await call('browse', { path, from, ending });
  folder.value = listing.value.folder;
  if (edits === editsThen) typed.value = listing.value.folder;
  if (listing.value.file) emit('chosen', listing.value.file);
  else if (wasInList) list.value?.focus();
}

function visit(path: string): Promise<void> {
  const [from, editsThen] = [folder.value, edits];
  return runInTurn(() => show(path, from, editsThen));
}

const makeFolder = () =>
  run(async () => {
    await show(await call('makeFolder', { folder: folder.value, name: newName.value ?? '' }));
    newName.value = undefined;
  });

const askSystem = () =>
  run(async () => {
    const chosen = await call('askToOpen', { what: 'folder', folder: folder.value });
    if (chosen) await show(chosen);
  });

watch(nameField, (field) => field?.focus());
onMounted(async () => {
  await visit(folder.value);
  places.value = await call('places', {});
});

/** A path that was typed counts, whether or not Go was pressed. */
async function settle(): Promise<void> {
  // A folder that is still being opened is the one meant, so its failure must not leave the last in its place.
  if (busy.value) {
    await runInTurn(() => Promise.resolve());
    if (error.value) throw new Error('That folder could not be opened.');
  }
  if (typed.value !== folder.value) await show(typed.value);
}

defineExpose({ settle });
</script>

<template>
  <div class="stack tight">
    <div class="row fields address">
      <label class="field grow"
        >Folder
        <input
          v-model="typed"
          placeholder="Type or paste a path"
          @input="edits++"
          @keydown.enter.prevent="visit(typed)"
      /></label>
      <button type="button" @click="visit(typed)">Go</button>
      <button type="button" :disabled="!listing?.parent" @click="visit(listing?.parent ?? folder)">
        <ArrowUp />Up
      </button>
      <button v-if="places?.systemDialogs" type="button" @click="askSystem">Choose a folder…</button>
      <button v-else type="button" @click="newName = newName === undefined ? '' : undefined">
        <FolderPlus />New folder
      </button>
    </div>
    <div v-if="newName !== undefined" class="row fields address">
      <label class="field grow"
        >Name for it <input ref="nameField" v-model="newName" @keydown.enter.prevent="makeFolder"
      /></label>
      <button type="button" @click="makeFolder">Make it</button>
    </div>
    <ErrorNotice :message="error" />
    <div class="panes">
      <ul v-if="places && !places.systemDialogs" class="places" aria-label="Places">
        <li v-for="(place, index) in [...places.folders, ...places.drives]" :key="index">
          <button type="button" :title="place.path" @click="visit(place.path)">
            <component :is="index < places.folders.length ? Folder : HardDrive" /><span class="grow">{{
              place.name
            }}</span>
          </button>
        </li>
      </ul>
      <ul ref="list" class="grow" aria-label="Contents" tabindex="-1">
        <li v-for="entry in listing?.entries" :key="entry.path">
          <button type="button" :class="entry.kind" @click="visit(entry.path)">
            <component :is="ICONS[entry.kind]" /><span class="grow">{{ entry.name }}</span>
            <span class="muted small">{{ entry.kind }}</span>
          </button>
        </li>
        <li v-if="listing?.entries.length === 0" class="muted empty">{{ empty }}</li>
      </ul>
    </div>
  </div>
</template>

<style scoped>
.row.address {
  gap: var(--space-2);
}
.panes {
  display: flex;
  height: clamp(10rem, 28vh, 22rem);
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
ul {
  overflow-y: auto;
  padding: var(--space-1);
  list-style: none;
}
.places {
  width: 10rem;
  border-right: 1px solid var(--line);
  background: var(--wash);
}
li button {
  display: flex;
  gap: var(--space-1);
  align-items: center;
  width: 100%;
  padding: var(--space-1) var(--space-2);
  border: 0;
  outline-offset: -2px;
  background: none;
  text-align: start;
}
li button:hover:enabled {
  background: var(--accent-wash);
}
.trial .grow {
  font-weight: 600;
}
.empty {
  padding: var(--space-2);
}
</style>
