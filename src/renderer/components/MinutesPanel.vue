<script setup lang="ts">
// The open and the closed session side by side, each saved and exported apart.
import { minutesSections } from '../../core/present/meeting/notes.ts';
import { heading } from '../../core/present/common/document.ts';
import { meetingName } from '../../core/rules/meetings.ts';
import { MINUTES_PARTS, type MinutesPart, minutesTopic, type Sitting, SITTINGS } from '../../core/rules/notes.ts';
import type { MeetingView } from '../../core/service/api.ts';
import { call } from '../desk.ts';
import BlockList from './BlockList.vue';
import NoteForm from './NoteForm.vue';

const { view, reload } = defineProps<{
  view: MeetingView;
  decided: boolean;
  writable: boolean;
  reload: () => Promise<void>;
}>();

const PARTS = Object.keys(MINUTES_PARTS) as MinutesPart[];
const ROWS = { attendance: 3, conflicts: 2, minutes: 8 };
const READERS = {
  open: 'The sponsor may read these. Write no result by arm.',
  closed: 'For the board alone.',
};

const fieldsOf = (sitting: Sitting) =>
  PARTS.map((part) => ({ topic: minutesTopic(sitting, part), label: MINUTES_PARTS[part], rows: ROWS[part] }));

const blocksOf = (sitting: Sitting) =>
  minutesSections(view.notes.minutes, sitting).flatMap(({ title, blocks }) => [heading(title), ...blocks]);

const saverOf = (sitting: Sitting) => async (texts: Record<string, string>, passphrase?: string) => {
  const parts = Object.fromEntries(PARTS.map((part) => [part, texts[minutesTopic(sitting, part)]]));
  await call('writeMinutes', { meeting: view.meeting, [sitting]: parts, notesSeen: view.notes.version, passphrase });
  await reload();
};
</script>

<template>
  <div class="columns">
    <section v-for="(title, sitting) in SITTINGS" :key="sitting" class="card stack" :aria-label="title">
      <div>
        <h3>{{ title }}</h3>
        <p class="muted small">{{ READERS[sitting] }}</p>
      </div>
      <NoteForm
        v-if="writable"
        :place="meetingName(view.meeting)"
        :fields="fieldsOf(sitting)"
        :notes="view.notes.minutes"
        :decided
        :what="`the ${sitting} minutes`"
        shows-signed
        :save="saverOf(sitting)"
      />
      <BlockList v-else :blocks="blocksOf(sitting)" />
    </section>
  </div>
</template>
