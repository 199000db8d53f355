<script setup lang="ts">
// Says that unfinished work on the plan is kept, and offers to resume or discard it. `text` is the plan, if there is one.
import { usePlanDraft } from './use-plan-draft.ts';

const { text } = defineProps<{ text?: string }>();
const emit = defineEmits<{ resume: [] }>();
const { changed, outdated, discarded, discard, bringBack } = usePlanDraft(() => text);
</script>

<template>
  <div v-if="changed" class="notice row ends" :class="{ alert: outdated }" role="status">
    <span>
      {{ text ? 'Your unfinished changes to the plan are kept.' : 'Your unfinished plan is kept.' }}
      {{ outdated ? 'The plan has changed since you began them.' : '' }}
    </span>
    <span class="row">
      <button @click="emit('resume')">Resume</button>
      <button @click="discard">Discard</button>
    </span>
  </div>
  <div v-else-if="discarded" class="notice row ends" role="status">
    Your unfinished work was discarded. <button @click="bringBack">Bring it back</button>
  </div>
</template>
