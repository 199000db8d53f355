<script setup lang="ts">
// Texts about a meeting. Before its recommendation they are edited; afterwards they are only added to, with a signature.
import { computed, ref } from 'vue';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { minuteBlocks } from '../../core/present/meeting/notes.ts';
import { type Note, notesOn } from '../../core/rules/notes.ts';
import { useWork } from '../desk.ts';
import { useDraft } from '../drafts.ts';
import BlockList from './BlockList.vue';
import ErrorNotice from './ErrorNotice.vue';
import SignDialog from './SignDialog.vue';

const { place, fields, notes, decided, save } = defineProps<{
  /** Tells this form's drafts from any other's. */
  place: string;
  fields: { topic: string; label: string; rows: number }[];
  notes: Note[];
  decided: boolean;
  /** What is saved, as in "Save the comment". */
  what: string;
  /** What was signed is shown above each field. */
  showsSigned?: boolean;
  save: (texts: Record<string, string>, passphrase?: string) => Promise<unknown>;
}>();
const emit = defineEmits<{ done: [] }>();
const { busy, error, run } = useWork();
const signing = ref(false);
const inputs = fields.map((field) => {
  const saved = () => (decided ? '' : (notesOn(notes, field.topic).at(0)?.text ?? ''));
  return { ...field, text: useDraft(`${place} ${field.topic}`, saved) };
});
const changed = computed(() => inputs.filter(({ text }) => text.changed.value));

function finish(): void {
  for (const { text } of inputs) text.discard();
  emit('done');
}

const store = (passphrase?: string) =>
  save(Object.fromEntries(changed.value.map(({ topic, text }) => [topic, text.value])), passphrase).then(finish);
</script>

<template>
  <form class="stack" @submit.prevent="decided ? (signing = true) : run(() => store())">
    <template v-for="{ topic, label, rows, text } in inputs" :key="topic">
      <template v-if="decided && showsSigned">
        <h4>{{ label }}</h4>
        <BlockList
          v-if="notesOn(notes, topic).length > 0"
          class="signed"
          :blocks="notesOn(notes, topic).flatMap(minuteBlocks)"
        />
      </template>
      <label class="field">
        <span :class="{ unseen: decided && showsSigned }">{{ label }}{{ decided ? ': an addition' : '' }}</span>
        <textarea
          v-model="text.value"
          :rows="decided ? 2 : rows"
          :placeholder="decided ? 'Add to it' : undefined"
          :readonly="busy"
          dir="auto"
        />
      </label>
    </template>
    <ErrorNotice :message="error" />
    <div class="row">
      <button class="primary" :disabled="busy || changed.length === 0">
        {{ decided ? `Sign and add to ${what}…` : `Save ${what}` }}
      </button>
      <button v-if="changed.length > 0" type="button" :disabled="busy" @click="finish">Discard the changes</button>
      <slot :changed="changed.length > 0" />
      <span v-if="changed.length > 0" class="muted">Not saved yet.</span>
    </div>
  </form>
  <SignDialog
    v-if="signing"
    :title="`Add to ${what}`"
    submit="Sign and add"
    :meaning="MEANINGS.addition"
    :action="store"
    @close="signing = false"
  >
    <p>What was signed with the recommendation stays. This follows it, marked as added later, and cannot be changed.</p>
  </SignDialog>
</template>

<style scoped>
form,
.signed {
  gap: 0.6rem;
}
h4 {
  margin: 0.4rem 0 0;
  font-weight: 600;
}
</style>
