<script setup lang="ts">
import { ref } from 'vue';
import type { MeetingView } from '../../core/service/api.ts';
import FormDialog from '../components/FormDialog.vue';
import JobProgress from '../components/JobProgress.vue';
import { call } from '../desk.ts';
import { useTrial } from '../trial.ts';

const GIVEAWAYS =
  'Other columns may give the arm away, such as a dose, a kit number or a drug level. They are yours to leave out of the files and the plan.';

const emit = defineEmits<{ rehearsed: [view: MeetingView]; close: [] }>();
const { cutoff, uploads } = useTrial().transfer;
const final = ref(false);

const rehearse = async () =>
  emit('rehearsed', await call('rehearse', { cutoff: cutoff.value, files: uploads(), final: final.value }));
</script>

<template>
  <FormDialog title="Rehearse on dummy arms" submit="Run the rehearsal" :action="rehearse" @close="emit('close')">
    <p>
      This runs a whole look with arms drawn at random. It never reads the real arms or the treatment received, so it
      needs no randomisation list. It spends no alpha and stores no result. The trail records it.
    </p>
    <p class="notice alert">{{ GIVEAWAYS }}</p>
    <label class="choice"><input v-model="final" type="checkbox" />Rehearse it as the final look</label>
    <template #busy><JobProgress /></template>
  </FormDialog>
</template>
