<script setup lang="ts">
import { computed } from 'vue';
import { RECOMMENDATIONS } from '../../core/meetings.ts';
import { longDate, signedText } from '../../core/present/format.ts';
import { stageText } from '../../core/present/status.ts';
import { type Screen, useTrial } from '../trial.ts';

const { status, go } = useTrial();

const next = computed((): [string, Screen] => {
  const { stage, looks } = status.value;
  if (stage === 'draft') return ['Read the plan', { name: 'plan' }];
  if (stage === 'ready') return ['Load the data', { name: 'next-look' }];
  return [`Open look ${looks.length}`, { name: 'look', look: looks.length }];
});

const steps = computed(() => {
  const { lock, looks, plannedLooks, stage } = status.value;
  const ended = stage === 'stopped' || looks.some(({ final }) => final);
  const toCome = ended ? 0 : Math.max(1, plannedLooks - looks.length);
  return [
    { title: lock ? 'Plan locked' : 'Lock the plan', detail: lock ? signedText(lock) : '', done: lock !== null },
    ...looks.map(({ look, cutoff, final, recommendation }) => ({
      title: `Look ${look}${final ? ' (final)' : ''}, data to ${longDate(cutoff)}`,
      detail: recommendation ? RECOMMENDATIONS[recommendation] : 'No recommendation yet',
      done: true,
    })),
    ...Array.from({ length: toCome }, (_, index) => ({
      title: `Look ${looks.length + index + 1}${index === toCome - 1 ? ' (final)' : ''}`,
      detail: 'Planned',
      done: false,
    })),
  ];
});
</script>

<template>
  <header>
    <h1>{{ status.trial.title }}</h1>
    <p class="muted small">{{ status.file }}</p>
  </header>
  <p v-if="status.example" class="notice">
    This is an example. Its user name is “{{ status.user.user }}” and its passphrase is “{{
      status.example.passphrase
    }}”.
  </p>
  <section class="card row ends">
    <strong>{{ stageText(status) }}</strong>
    <button class="primary" @click="go(next[1])">{{ next[0] }}</button>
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
