<script setup lang="ts">
import { ref } from 'vue';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import type { Meeting } from '../../core/rules/meetings.ts';
import PaperField from '../components/PaperField.vue';
import SignDialog from '../components/SignDialog.vue';
import { call } from '../desk.ts';
import { useTrial } from '../trial.ts';

const { meeting, decided } = defineProps<{ meeting: Meeting; decided: boolean }>();
const emit = defineEmits<{ close: [] }>();
const { status, saved } = useTrial();
const kind = ref<'closed' | 'open' | 'letter'>('closed');
const paper = ref<'a4' | 'letter'>('a4');
const [coded, password, message] = [ref(false), ref(''), ref('')];

async function issue(passphrase: string): Promise<void> {
  const common = { meeting, paper: paper.value, passphrase };
  const closed = { coded: coded.value, password: password.value || undefined };
  saved(
    await (kind.value === 'letter'
      ? call('letter', { ...common, message: message.value })
      : call('report', { ...common, ...(kind.value === 'open' ? { open: true } : closed) })),
  );
}
</script>

<template>
  <SignDialog
    title="Export a signed document"
    submit="Sign and export"
    :meaning="kind === 'letter' ? MEANINGS.letter : MEANINGS.report"
    :action="issue"
    long
    @close="emit('close')"
  >
    <fieldset aria-label="Document">
      <label class="choice"
        ><input v-model="kind" type="radio" name="kind" value="closed" />Closed report, by arm</label
      >
      <label class="choice"><input v-model="kind" type="radio" name="kind" value="open" />Open report, pooled</label>
      <label v-if="status.user.chair && decided" class="choice"
        ><input v-model="kind" type="radio" name="kind" value="letter" />Letter to the sponsor, without results</label
      >
    </fieldset>
    <div class="columns">
      <PaperField v-model="paper" />
      <label v-if="kind === 'closed'" class="field"
        >Password for the PDF (optional) <input v-model="password" type="password"
      /></label>
    </div>
    <label v-if="kind === 'closed'" class="choice"
      ><input v-model="coded" type="checkbox" />Code the arms as A, B, …</label
    >
    <label v-if="kind === 'letter'" class="field"
      >A paragraph for the sponsor, holding no result (optional) <textarea v-model="message" rows="3" />
    </label>
  </SignDialog>
</template>
