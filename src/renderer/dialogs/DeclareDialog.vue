<script setup lang="ts">
import { computed } from 'vue';
import type { Band } from '../../core/plan/schema.ts';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import type { PlanView } from '../../core/service/api.ts';
import SignDialog from '../components/SignDialog.vue';
import { call } from '../desk.ts';
import { useDraft } from '../drafts.ts';
import { useTrial } from '../trial.ts';

const { bands } = defineProps<{ bands: Band[] }>();
const emit = defineEmits<{ declared: [view: PlanView]; close: [] }>();
const place = `look ${useTrial().looks.value + 1} declaration`;
const id = useDraft(`${place} band`, bands[0].id);
const band = computed(() => bands.find((other) => other.id === id.value) ?? bands[0]);
const [from, to, alpha] = ['from', 'to', 'alpha'].map((field) => useDraft<number | ''>(`${place} ${field}`, ''));
const [at, component, reason] = ['at', 'curve', 'reason'].map((field) => useDraft(`${place} ${field}`, ''));
const drop = useDraft<string[]>(`${place} drop`, []);

function domain() {
  const [interval, times] = [from.value !== '' || to.value !== '', at.value.trim()];
  if (interval && times) throw new Error('Give an interval or separate times, not both.');
  return interval
    ? { from: from.value, to: to.value }
    : times
      ? {
          at: times
            .split(/[\s,]+/)
            .filter(Boolean)
            .map(Number),
        }
      : undefined;
}

async function declare(passphrase: string): Promise<void> {
  const allowed = band.value.mayDeclare;
  const declaration = {
    band: band.value.id,
    domain: allowed?.domain && domain(),
    component: (band.value.components && component.value) || undefined,
    alpha: allowed?.alpha && alpha.value !== '' ? alpha.value : undefined,
    drop: allowed?.drop && drop.value.length > 0 ? drop.value : undefined,
    reason: reason.value,
  };
  const view = await call('declare', { declaration, passphrase });
  for (const draft of [id, from, to, alpha, at, component, reason, drop]) draft.discard();
  emit('declared', view);
}
</script>

<template>
  <SignDialog
    title="Declare for the next look"
    submit="Sign and declare"
    :meaning="MEANINGS.declare"
    :action="declare"
    own-drafts
    @close="emit('close')"
  >
    <p>Leave empty whatever should stay as planned.</p>
    <label class="field"
      >Band
      <select v-model="id">
        <option v-for="other in bands" :key="other.id">{{ other.id }}</option>
      </select></label
    >
    <template v-if="band.mayDeclare?.domain">
      <div class="columns">
        <label class="field">Domain from <input v-model.number="from" type="number" step="any" /></label>
        <label class="field">Domain to <input v-model.number="to" type="number" step="any" /></label>
      </div>
      <label class="field">Or separate times, with commas between <input v-model="at" /></label>
      <label v-if="band.components" class="field">
        Curve that the domain is for
        <select v-model="component">
          <option value="">All</option>
          <option v-for="part in band.components" :key="part.id">{{ part.id }}</option>
        </select>
      </label>
    </template>
    <label v-if="band.mayDeclare?.alpha" class="field"
      >Share of alpha <input v-model.number="alpha" type="number" step="any" min="0"
    /></label>
    <fieldset v-if="band.mayDeclare?.drop">
      <legend>Curves to drop</legend>
      <label v-for="part in band.components" :key="part.id" class="choice"
        ><input v-model="drop" type="checkbox" :value="part.id" />{{ part.id }}</label
      >
    </fieldset>
    <label class="field">Reason <textarea v-model="reason" rows="2" required /></label>
  </SignDialog>
</template>
