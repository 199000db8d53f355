<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { longDate, signedText } from '../../core/present/common/format.ts';
import { nextStep } from '../../core/present/meeting/next-step.ts';
import {
  mayChangePlan,
  mayOverrun,
  meetingHeading,
  recommendationText,
  stageText,
} from '../../core/present/meeting/status.ts';
import { type Meeting, meetingName } from '../../core/rules/meetings.ts';
import StatusMark, { type Status } from '../components/StatusMark.vue';
import ReportDialog from '../dialogs/ReportDialog.vue';
import TrialDialogs from '../dialogs/TrialDialogs.vue';
import { hasDraft } from '../drafts.ts';
import { useTrial } from '../trial.ts';

const { status, looks, can, go } = useTrial();

const dialog = ref<'close' | 'archive'>();
const letterAbout = shallowRef<Meeting>();
const next = computed(() => nextStep(status.value));
const mayRehearse = computed(() => can('rehearsal-run') && ['draft', 'ready'].includes(status.value.stage));
const hasUnfinishedPlan = computed(() => hasDraft('plan') && mayChangePlan(status.value));

function takeStep(): void {
  const { leadsTo } = next.value;
  const last = status.value.meetings.at(-1);
  if (leadsTo === 'close' || leadsTo === 'archive') dialog.value = leadsTo;
  else if (leadsTo === 'letter') letterAbout.value = status.value.letterDue;
  else if (leadsTo === 'data') go({ name: 'transfer', purpose: 'look' });
  else if (leadsTo !== 'meeting') go({ name: leadsTo });
  else if (last) go({ name: 'meeting', meeting: last.meeting });
}

const steps = computed((): { title: string; detail: string; mark: Status }[] => {
  const { lock, meetings, plannedLooks, schedule, stage } = status.value;
  const ended = stage === 'stopped' || stage === 'closed' || meetings.some(({ final }) => final);
  const toCome = ended ? 0 : Math.max(1, plannedLooks - looks.value);
  return [
    {
      title: lock ? 'Plan locked' : 'Lock the plan',
      detail: lock ? signedText(lock) : '',
      mark: lock ? 'done' : 'next',
    },
    ...meetings.map((own) => ({
      title: `${meetingHeading(own)}, data to ${longDate(own.cutoff)}`,
      detail: recommendationText(own),
      mark: own.decided || own.overrun ? ('done' as const) : ('waiting' as const),
    })),
    ...Array.from({ length: toCome }, (_, index) => {
      const date = schedule.at(index - toCome);
      return {
        title: `Look ${looks.value + index + 1}${index === toCome - 1 ? ' (final)' : ''}`,
        detail: date ? `Planned for ${longDate(date)}` : 'Planned',
        mark: index === 0 && stage === 'ready' ? ('next' as const) : ('todo' as const),
      };
    }),
    ...(stage === 'closed' ? [{ title: 'Trial closed', detail: '', mark: 'done' as const }] : []),
  ];
});
</script>

<template>
  <header>
    <h1>{{ status.trial.title }}</h1>
    <p class="muted small">{{ status.file }}</p>
  </header>
  <p v-if="status.example" class="notice">
    This is an example. Its users are “statistician”, “chair” and “auditor”, each with the passphrase “{{
      status.example.passphrase
    }}”.
  </p>
  <section class="card stack tight next" aria-label="Next step">
    <div class="row ends">
      <div class="grow">
        <StatusMark :status="next.waiting ? 'waiting' : 'next'">{{
          next.waiting ? 'Waiting for someone else' : 'Your next step'
        }}</StatusMark>
        <h2>{{ next.text }}</h2>
        <p v-if="status.stage !== 'draft'" class="muted">{{ stageText(status) }}</p>
      </div>
      <button :class="{ primary: !next.waiting }" @click="takeStep">{{ next.button }}</button>
    </div>
    <p v-if="status.letterDue && next.leadsTo !== 'letter'" class="muted">
      The board's chair has still to sign the letter to the sponsor about {{ meetingName(status.letterDue) }}.
    </p>
    <p v-if="hasUnfinishedPlan" class="muted">
      {{
        status.lock
          ? 'Your unfinished amendment is kept, but is not in force.'
          : 'Your unfinished changes to the plan are kept, but not saved.'
      }}
      <button class="quiet" @click="go({ name: 'plan' })">Go to the plan</button>
    </p>
    <p v-if="mayRehearse" class="muted">
      Before {{ status.lock ? 'the look' : 'locking' }}, you can see the whole report on dummy arms. It spends nothing.
      <button class="quiet" @click="go({ name: 'transfer', purpose: 'look' })">Try it on your data</button>
    </p>
  </section>
  <section v-if="mayOverrun(status) && can('look-committed')" class="card row ends">
    <span>Data that came in meanwhile may have one more analysis. It changes no decision.</span>
    <button @click="go({ name: 'transfer', purpose: 'overrun' })">Prepare the overrunning analysis</button>
  </section>
  <h2>Timeline</h2>
  <ol>
    <li v-for="step in steps" :key="step.title">
      <StatusMark :status="step.mark" />
      <div>
        <strong>{{ step.title }}</strong>
        <p class="muted">{{ step.detail }}</p>
      </div>
    </li>
  </ol>
  <TrialDialogs v-if="dialog" :dialog @close="dialog = undefined" />
  <ReportDialog v-if="letterAbout" :meeting="letterAbout" decided first="letter" @close="letterAbout = undefined" />
</template>

<style scoped>
.next {
  border-left: 4px solid var(--accent);
}
ol {
  padding: 0;
  list-style: none;
}
li {
  display: grid;
  grid-template-columns: 6.5rem minmax(0, 1fr);
  padding: var(--space-3) 0;
  border-top: 1px solid var(--line);
}
</style>
