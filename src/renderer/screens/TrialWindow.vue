<script setup lang="ts">
import { computed, nextTick, useTemplateRef, watch } from 'vue';
import type { TrialStatus } from '../../core/api.ts';
import { ROLE_NAMES } from '../../core/roles.ts';
import { provideTrial, type Screen } from '../trial.ts';
import LookScreen from './LookScreen.vue';
import NextLookScreen from './NextLookScreen.vue';
import OverviewScreen from './OverviewScreen.vue';
import PlanScreen from './PlanScreen.vue';
import TrailScreen from './TrailScreen.vue';

const { initial } = defineProps<{ initial: TrialStatus }>();
const emit = defineEmits<{ close: [] }>();
const { status, screen, go } = provideTrial(initial);
const main = useTemplateRef('main');

const places = computed((): [string, Screen][] => {
  const { looks, stage } = status.value;
  const next: [string, Screen] = [
    stage === 'draft' ? 'Check data' : `Prepare look ${looks.length + 1}`,
    { name: 'next-look' },
  ];
  return [
    ['Overview', { name: 'overview' }],
    ['Plan', { name: 'plan' }],
    ...looks.map(({ look }): [string, Screen] => [`Look ${look}`, { name: 'look', look }]),
    ...(stage === 'draft' || stage === 'ready' ? [next] : []),
    ['Audit trail', { name: 'trail' }],
  ];
});

const keyOf = (place: Screen) => (place.name === 'look' ? `look ${place.look}` : place.name);

watch(screen, async () => {
  await nextTick();
  main.value?.focus();
});
</script>

<template>
  <div class="window">
    <aside>
      <div>
        <strong>{{ status.trial.id }}</strong>
        <p class="muted small">{{ status.trial.title }}</p>
      </div>
      <nav aria-label="Trial">
        <button
          v-for="[label, place] in places"
          :key="label"
          :aria-current="keyOf(place) === keyOf(screen) ? 'page' : undefined"
          @click="go(place)"
        >
          {{ label }}
        </button>
      </nav>
      <div class="stack user">
        <p>
          {{ status.user.name }}<br /><span class="muted small">{{ ROLE_NAMES[status.user.role] }}</span>
        </p>
        <button @click="emit('close')">Sign out</button>
      </div>
    </aside>
    <main ref="main" :key="keyOf(screen)" tabindex="-1">
      <div class="stack page">
        <OverviewScreen v-if="screen.name === 'overview'" />
        <PlanScreen v-else-if="screen.name === 'plan'" />
        <NextLookScreen v-else-if="screen.name === 'next-look'" />
        <LookScreen v-else-if="screen.name === 'look'" :look="screen.look" :taken="screen.view" />
        <TrailScreen v-else />
      </div>
    </main>
  </div>
</template>

<style scoped>
.window {
  display: grid;
  grid-template-columns: 14.5rem minmax(0, 1fr);
  height: 100vh;
}
aside {
  display: flex;
  overflow-y: auto;
  flex-direction: column;
  gap: 1.25rem;
  padding: 1.5rem 1rem 1rem;
  border-right: 1px solid var(--line);
  background: var(--wash);
}
nav {
  display: grid;
  gap: 2px;
}
nav button {
  border: 0;
  background: none;
  text-align: left;
}
nav button:hover:enabled {
  background: var(--line);
}
nav button[aria-current]:enabled {
  background: var(--accent-wash);
  color: var(--accent);
  font-weight: 600;
}
.user {
  gap: 0.5rem;
  margin-top: auto;
}
main {
  overflow-y: auto;
}
.page {
  max-width: 88rem;
  margin: 0 auto;
  padding: 1.5rem 2rem 3rem;
}
</style>
