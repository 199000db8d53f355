<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { Block } from '../../core/present/common/document.ts';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { withMessage } from '../../core/present/meeting/notes.ts';
import { type Meeting, meetingName } from '../../core/rules/meetings.ts';
import type { Written } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import ExportDialog from '../components/ExportDialog.vue';
import PaperField from '../components/PaperField.vue';
import ReportPassword from '../components/ReportPassword.vue';
import { call, useWork } from '../desk.ts';
import { discardDraft, useDraft } from '../drafts.ts';
import { paperOf } from '../papers.ts';
import { useTrial } from '../trial.ts';

const DOCUMENTS = [
  { label: 'Closed report, by arm', method: 'report', closed: true },
  { label: 'Open report, pooled', method: 'report', closed: false },
  { label: 'Closed minutes', method: 'minutes', closed: true },
  { label: 'Open minutes', method: 'minutes', closed: false },
  { label: 'Letter to the sponsor', method: 'letter', closed: false },
] as const;

const { meeting, decided, first } = defineProps<{ meeting: Meeting; decided: boolean; first?: 'letter' }>();
const emit = defineEmits<{ close: [] }>();
const { status, coded: shownCoded } = useTrial();
const offered = DOCUMENTS.filter(({ method }) => method !== 'letter' || (status.value.user.chair && decided));
const chosen = ref(
  Math.max(
    0,
    offered.findIndex(({ method }) => method === first),
  ),
);
const kind = computed(() => offered[chosen.value]);
const exported = computed(() => {
  const { method, closed } = kind.value;
  return paperOf(method === 'letter' ? method : `${closed ? 'closed' : 'open'} ${method}`, '.pdf', meeting);
});
const paper = ref<'a4' | 'letter'>('a4');
const [coded, password] = [ref(shownCoded.value), ref('')];
const messageKey = `${meetingName(meeting)} letter`;
const message = useDraft(messageKey, '');
const letter = shallowRef<Block[]>();
const { error, run } = useWork();

watch(
  kind,
  async ({ method }) => {
    if (method === 'letter') await run(async () => (letter.value ??= await call('previewLetter', { meeting })));
  },
  { immediate: true },
);

async function issue(signing: { passphrase: string; warned: string; out: string }): Promise<Written> {
  const { method, closed } = kind.value;
  const common = { meeting, paper: paper.value, ...signing };
  const options = closed ? { coded: coded.value, password: password.value || undefined } : { open: true };
  if (method !== 'letter') return call(method, { ...common, ...options });
  const written = await call('letter', { ...common, message: message.value });
  discardDraft(messageKey);
  return written;
}
</script>

<template>
  <ExportDialog
    own-drafts
    title="Export a signed document"
    :meaning="MEANINGS[kind.method]"
    :paper="exported"
    :write="issue"
    long
    @close="emit('close')"
  >
    <fieldset class="columns" aria-label="Document">
      <label v-for="({ label }, index) in offered" :key="label" class="choice"
        ><input v-model="chosen" type="radio" name="kind" :value="index" />{{ label }}</label
      >
    </fieldset>
    <div class="columns"><PaperField v-model="paper" /></div>
    <ReportPassword v-if="kind.closed" v-model="password" />
    <label v-if="kind.closed" class="choice"><input v-model="coded" type="checkbox" />Code the arms as A, B, …</label>
    <template v-if="kind.method === 'letter'">
      <label class="field"
        >A paragraph for the sponsor, holding no result (optional) <textarea v-model="message" rows="2" dir="auto" />
      </label>
      <ErrorNotice :message="error" />
      <section v-if="letter" class="card" aria-label="The letter as it will be signed">
        <BlockList :blocks="withMessage(letter, message)" />
      </section>
    </template>
  </ExportDialog>
</template>

<style scoped>
fieldset,
.card > .stack {
  gap: 0.3rem 1rem;
}
</style>
