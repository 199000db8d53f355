<script setup lang="ts">
// The statistician's comment on one section, written with the section in view.
import { computed, ref } from 'vue';
import { meetingName } from '../../core/rules/meetings.ts';
import { notesOn } from '../../core/rules/notes.ts';
import type { MeetingView } from '../../core/service/api.ts';
import { call } from '../desk.ts';
import { hasDraft, useDraft } from '../drafts.ts';
import NoteForm from './NoteForm.vue';

const { view, section, decided, reload } = defineProps<{
  view: MeetingView;
  section: string;
  decided: boolean;
  reload: () => Promise<void>;
}>();
const place = `${meetingName(view.meeting)} comment`;
const writing = ref(hasDraft(`${place} ${section}`));
const draft = useDraft(`${place} ${section}`, '');
const exists = computed(() => notesOn(view.notes.comments, section).length > 0);
const outdated = computed(() => (exists.value ? undefined : notesOn(view.notes.outdated, section).at(0)));

async function save(texts: Record<string, string>, passphrase?: string): Promise<void> {
  await call('comment', {
    meeting: view.meeting,
    section,
    text: texts[section],
    notesSeen: view.notes.version,
    passphrase,
  });
  await reload();
}

function reuse(text: string): void {
  [draft.value, writing.value] = [text, true];
}
</script>

<template>
  <div class="comment">
    <div v-if="writing" class="card">
      <NoteForm
        v-slot="{ changed }"
        :place
        :fields="[
          { topic: section, label: 'Your comment on this section, for the closed report and the slides', rows: 4 },
        ]"
        :notes="view.notes.comments"
        :decided
        what="the comment"
        :save
        @done="writing = false"
      >
        <button v-if="!changed" type="button" @click="writing = false">Close</button>
      </NoteForm>
    </div>
    <p v-else class="row start">
      <template v-if="outdated">
        <span class="muted">Your comment from before the correction is not shown with the new figures.</span>
        <button class="quiet" @click="reuse(outdated.text)">Start from it</button>
      </template>
      <button class="quiet" @click="writing = true">
        {{ exists && !decided ? 'Edit the comment' : 'Add a comment' }}
      </button>
    </p>
  </div>
</template>

<style scoped>
.card {
  margin-bottom: 1rem;
}
.start {
  justify-content: end;
  margin: -0.6rem 0 0.2rem;
}
</style>
