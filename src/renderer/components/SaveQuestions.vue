<script setup lang="ts">
import SaveDialog from '../dialogs/SaveDialog.vue';
import type { Destination } from '../../core/service/api.ts';
import type { Saving } from '../saving.ts';
import FormDialog from './FormDialog.vue';

const { saving } = defineProps<{ saving: Saving }>();
const { question } = saving;
let given: Destination | undefined;

const accept = (destination?: Destination) => Promise.resolve((given = destination));

/** Only once the dialog has closed, so that the next one can take the focus. */
function answer(): void {
  question.value?.answer(given);
  given = undefined;
}
</script>

<template>
  <SaveDialog
    v-if="question?.asks === 'where'"
    :paper="question.paper"
    :start="question.destination"
    @chosen="accept"
    @close="answer"
  />
  <FormDialog
    v-else-if="question"
    title="Save it there?"
    submit="Save there anyway"
    :action="() => accept(question?.destination)"
    @close="answer"
  >
    <p class="muted">{{ question.destination.path }}</p>
    <p v-for="concern in question.destination.concerns" :key="concern" class="notice alert">{{ concern }}</p>
  </FormDialog>
</template>
