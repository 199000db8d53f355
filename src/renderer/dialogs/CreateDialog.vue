<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import type { Newcomer, TrialStatus, Upload } from '../../core/service/api.ts';
import FileDrop from '../components/FileDrop.vue';
import FormDialog from '../components/FormDialog.vue';
import NewcomerFields from '../components/NewcomerFields.vue';
import { call } from '../desk.ts';
import { discardNewTrialDrafts } from '../drafts.ts';

const { folder, built } = defineProps<{ folder: string; built?: Upload }>();
const emit = defineEmits<{ opened: [status: TrialStatus]; build: []; close: [] }>();
const name = ref('');
const plan = shallowRef(built);
const statistician = ref<Newcomer>({ user: '', name: '', organisation: '', passphrase: '' });

async function create(): Promise<void> {
  if (!plan.value) throw new Error('Choose the plan file.');
  const file = `${folder}/${name.value.trim().replace(/\.dsmb$/i, '')}.dsmb`;
  const created = await call('createTrial', { file, plan: plan.value, statistician: statistician.value });
  discardNewTrialDrafts();
  emit('opened', created);
}
</script>

<template>
  <FormDialog title="New trial" submit="Create trial" :action="create" kept-as="new trial" @close="emit('close')">
    <label class="field"
      >Name of the trial file
      <input v-model="name" class="kept" required pattern="[^\/\\]*[^\/\\\s][^\/\\]*" title="A name without slashes"
    /></label>
    <p class="muted small">It will be in {{ folder }}</p>
    <FileDrop
      v-if="!built"
      :label="plan ? `Plan: ${plan.file}` : 'Drop the plan file here, or click to choose it'"
      accept=".json"
      @chosen="plan = $event[0]"
    />
    <div v-if="!built">
      <button type="button" class="quiet" @click="emit('build')">Or build the plan in the editor…</button>
    </div>
    <h3>You, as its first statistician</h3>
    <NewcomerFields v-model="statistician" />
  </FormDialog>
</template>
