<script setup lang="ts">
import { ref } from 'vue';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { type Meeting, meetingName, type Recommend, RECOMMENDATIONS } from '../../core/rules/meetings.ts';
import type { MeetingView } from '../../core/service/api.ts';
import SignDialog from '../components/SignDialog.vue';
import { call } from '../desk.ts';
import { hasDraftUnder, useDraft } from '../drafts.ts';

const { meeting, coded, notes } = defineProps<{
  meeting: Meeting;
  crossed: boolean;
  cost: string | null;
  droppable: MeetingView['droppable'];
  coded: boolean;
  notes: MeetingView['notes'];
}>();
const emit = defineEmits<{ recorded: []; close: [] }>();
// The choices are made afresh each time, so that none is signed unseen.
const [recommend, dropped] = [ref<Recommend>(), ref<string[]>([])];
const [reason, modification] = ['reason', 'modification'].map((field) =>
  useDraft(`${meetingName(meeting)} ${field}`, ''),
);
const hasUnsavedNotes = ['comment', 'open', 'closed'].some((kind) => hasDraftUnder(`${meetingName(meeting)} ${kind} `));

async function record(passphrase: string): Promise<void> {
  if (!recommend.value) return;
  const change = recommend.value === 'modify' && { dropArms: [...dropped.value], modification: modification.value };
  if (change && change.dropArms.length === 0 && change.modification.trim() === '')
    throw new Error('Say what is to change.');
  await call('decide', {
    meeting,
    recommend: recommend.value,
    reason: reason.value,
    ...change,
    coded,
    notesSeen: notes.version,
    passphrase,
  });
  reason.discard();
  modification.discard();
  emit('recorded');
}
</script>

<template>
  <SignDialog
    :title="`Recommendation at ${meetingName(meeting)}`"
    submit="Sign and record"
    :meaning="notes.version > 0 ? MEANINGS.decideWithNotes : MEANINGS.decide"
    :action="record"
    own-drafts
    @close="emit('close')"
  >
    <fieldset class="columns" aria-label="Recommendation">
      <label v-for="(label, value) in RECOMMENDATIONS" :key="value" class="choice">
        <input v-model="recommend" type="radio" name="recommend" :value required />{{ label }}
      </label>
    </fieldset>
    <div v-if="recommend === 'modify' && droppable.length > 0" role="group" aria-label="Arms to drop">
      <div class="row">
        <label v-for="{ arm, label } in droppable" :key="arm" class="choice">
          <input v-model="dropped" type="checkbox" :value="arm" />Drop {{ label }}
        </label>
      </div>
      <p class="muted small">A dropped arm's tests and bands end here, for good. Its safety is still reported.</p>
    </div>
    <label v-if="recommend === 'modify'" class="field"
      >What {{ dropped.length > 0 ? 'else ' : '' }}is to change? The letter to the sponsor carries this, so give no
      result
      <textarea v-model="modification" rows="2" :required="dropped.length === 0" dir="auto" />
    </label>
    <p v-if="cost" class="notice alert">
      {{ cost }}{{ droppable.length > 0 ? " Dropping that test's arm keeps it." : '' }}
    </p>
    <label class="field"
      >Reason{{ crossed ? ' (required to go on past a crossing, by a test or a band)' : '' }}
      <textarea v-model="reason" rows="3" />
    </label>
    <p v-if="hasUnsavedNotes" class="notice alert">
      You have a comment or minutes that are not saved. Unless you cancel and save them, they are not signed with this.
    </p>
  </SignDialog>
</template>

<style scoped>
fieldset {
  grid-auto-flow: column;
  grid-template-rows: repeat(3, auto);
  gap: 0.3rem 1rem;
}
</style>
