<script setup lang="ts">
import { computed } from 'vue';
import { longDate, signedText } from '../../core/present/common/format.ts';
import { mayOverrun, meetingHeading, recommendationText, stageText } from '../../core/present/meeting/status.ts';
import { type Screen, useTrial } from '../trial.ts';

const { status, looks, can, go } = useTrial();

const next = computed((): [string, Screen] => {
  const { stage, meetings } = status.value;
  const last = meetings.at(-1);
  if (!can('results-viewed')) return ['Open the trail', { name: 'trail' }];
  if (stage === 'ready' && can('data-checked')) return ['Load the data', { name: 'transfer', purpose: 'look' }];
  return last
    ? [`Open ${meetingHeading(last).toLowerCase()}`, { name: 'meeting', meeting: last.meeting }]
    : ['Read the plan', { name: 'plan' }];
});

const steps = computed(() => {
  const { lock, meetings, plannedLooks, schedule, stage } = status.value;
  const ended = stage === 'stopped' || stage === 'closed' || meetings.some(({ final }) => final);
  const toCome = ended ? 0 : Math.max(1, plannedLooks - looks.value);
  return [
    { title: lock ? 'Plan locked' : 'Lock the plan', detail: lock ? signedText(lock) : '', done: lock !== null },
    ...meetings.map((own) => ({
      title: `${meetingHeading(own)}, data to ${longDate(own.cutoff)}`,
      detail: recommendationText(own),
      done: true,
    })),
    ...Array.from({ length: toCome }, (_, index) => {
      const date = schedule.at(index - toCome);
      return {
        title: `Look ${looks.value + index + 1}${index === toCome - 1 ? ' (final)' : ''}`,
        detail: date ? `Planned for ${longDate(date)}` : 'Planned',
        done: false,
      };
    }),
    ...(stage === 'closed' ? [{ title: 'Trial closed', detail: '', done: true }] : []),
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
  <section class="card row ends">
    <strong>{{ stageText(status) }}</strong>
    <button class="primary" @click="go(next[1])">{{ next[0] }}</button>
  </section>
  <section v-if="mayOverrun(status) && can('look-committed')" class="card row ends">
    <span>Data that came in meanwhile may have one more analysis. It changes no decision.</span>
    <button @click="go({ name: 'transfer', purpose: 'overrun' })">Prepare the overrunning analysis</button>
  </section>
  <h2>Timeline</h2>
  <ol>
    <li v-for="step in steps" :key="step.title" :class="{ done: step.done }">
      <strong>{{ step.title }}</strong>
      <p class="muted">{{ step.detail }}</p>
    </li>
  </ol>
</template>

<style scoped>
ol {
  padding: 0 0 0 0.5rem;
  list-style: none;
}
li {
  position: relative;
  padding: 0 0 1.1rem 1.5rem;
  border-left: 2px solid var(--line);
}
li:last-child {
  border-color: transparent;
}
li::before {
  position: absolute;
  top: 0;
  left: -9px;
  width: 12px;
  height: 12px;
  border: 2px solid var(--field);
  border-radius: 50%;
  background: white;
  content: '';
}
li.done::before {
  border-color: var(--accent);
  background: var(--accent);
}
li strong {
  display: block;
  line-height: 16px;
}
</style>
