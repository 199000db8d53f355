<script setup lang="ts">
import { computed, nextTick, onMounted, ref, useTemplateRef, watch } from 'vue';
import { timestamp } from '../../core/present/common/format.ts';
import { meetingHeading } from '../../core/present/meeting/status.ts';
import { ROLE_NAMES } from '../../core/rules/roles.ts';
import type { TrialStatus } from '../../core/service/api.ts';
import ErrorNotice from '../components/ErrorNotice.vue';
import HelpMenu from '../components/HelpMenu.vue';
import MenuButton from '../components/MenuButton.vue';
import { call, useWork } from '../desk.ts';
import InspectDialog from '../dialogs/InspectDialog.vue';
import TrialDialogs, { type TrialDialog } from '../dialogs/TrialDialogs.vue';
import { onIdle } from '../idle.ts';
import { useKeys } from '../keys.ts';
import { provideTrial, type Screen, screenKey } from '../trial.ts';
import { provideUnsaved } from '../unsaved.ts';
import MeetingScreen from './MeetingScreen.vue';
import OverviewScreen from './OverviewScreen.vue';
import PeopleScreen from './PeopleScreen.vue';
import PlanScreen from './PlanScreen.vue';
import TrailScreen from './TrailScreen.vue';
import TransferScreen from './TransferScreen.vue';

const { initial } = defineProps<{ initial: TrialStatus }>();
const emit = defineEmits<{ close: []; lock: [] }>();
const { status, screen, looks, news, can, go, saved } = provideTrial(initial);
const main = useTemplateRef('main');
const dialog = ref<TrialDialog | 'inspect'>();
const { error, run } = useWork();

const unsaved = provideUnsaved();

/** The service takes requests in order, so the text is kept before the keys go. Nothing may hold up the locking. */
function leave(how: 'close' | 'lock'): void {
  unsaved.keep().catch(() => undefined);
  if (how === 'lock') emit('lock');
  else emit('close');
}

const places = computed((): [string, Screen][] => {
  const { meetings, stage } = status.value;
  const next: [string, Screen] = [
    stage === 'draft' ? 'Check and rehearse' : `Prepare look ${looks.value + 1}`,
    { name: 'transfer', purpose: 'look' },
  ];
  return [
    ['Overview', { name: 'overview' }],
    ['Plan', { name: 'plan' }],
    ...(can('results-viewed')
      ? meetings.map((own): [string, Screen] => [meetingHeading(own), { name: 'meeting', meeting: own.meeting }])
      : []),
    ...(can('data-checked') && (stage === 'draft' || stage === 'ready') ? [next] : []),
    ['People', { name: 'people' }],
    ['Audit trail', { name: 'trail' }],
  ];
});

const menu = computed(() => {
  const { stage, hasSafety } = status.value;
  const opening = (label: string, which: typeof dialog.value) => ({ label, action: () => (dialog.value = which) });
  return [
    can('review-committed') &&
      stage === 'ready' &&
      hasSafety && { label: 'Prepare a safety review', action: () => go({ name: 'transfer', purpose: 'review' }) },
    opening('Check a report…', 'inspect'),
    can('report-countersigned') && opening('Add my signature to a report…', 'countersign'),
    can('backup-made') && { label: 'Make a backup', action: () => run(async () => saved(await call('backup', {}))) },
    can('archive-exported') && opening('Export the complete archive…', 'archive'),
    can('trial-closed') && (stage === 'stopped' || stage === 'final') && opening('Close the trial…', 'close'),
    { label: 'Lock the window', shortcut: 'F9', action: () => leave('lock') },
    { label: 'Sign out', action: () => leave('close') },
  ];
});

const byNumber = [1, 2, 3, 4, 5, 6, 7, 8, 9].map(
  (digit) =>
    [`Alt+Digit${digit}`, () => places.value.slice(digit - 1, digit).forEach(([, place]) => go(place))] as const,
);
useKeys({ F9: () => leave('lock'), ...Object.fromEntries(byNumber) });
onIdle(() => leave('lock'));

onMounted(() => run(() => unsaved.restore()));

watch(screen, async () => {
  error.value = '';
  await nextTick();
  main.value?.focus();
});
</script>

<template>
  <div class="window">
    <aside>
      <div class="row menus"><MenuButton label="Trial" :items="menu" /><HelpMenu /></div>
      <div>
        <strong>{{ status.trial.id }}</strong>
        <p class="muted small">{{ status.trial.title }}</p>
      </div>
      <nav aria-label="Screens">
        <button
          v-for="([label, place], index) in places"
          :key="label"
          :title="index < 9 ? `Alt+${index + 1}` : undefined"
          :aria-current="screenKey(place) === screenKey(screen) ? 'page' : undefined"
          @click="go(place)"
        >
          {{ label }}
        </button>
      </nav>
      <div class="stack user">
        <p>
          {{ status.user.name }}<br /><span class="muted small">{{ ROLE_NAMES[status.user.role] }}</span>
        </p>
        <button @click="leave('close')">Sign out</button>
      </div>
    </aside>
    <main ref="main" :key="screenKey(screen)" tabindex="0">
      <p v-if="news" class="notice row ends news" role="status">
        <span>{{ news }}</span><button class="quiet" @click="news = ''">Dismiss</button>
      </p>
      <div class="stack page">
        <ErrorNotice :message="error" />
        <p v-if="status.clockBehind" class="notice alert">
          This computer's clock is before the trail's last entry ({{ timestamp(status.clockBehind) }}), so nothing can
          be shown or signed. Set the clock.
          <button v-if="can('clock-corrected')" class="quiet" @click="dialog = 'clock'">The clock is right…</button>
        </p>
        <OverviewScreen v-if="screen.name === 'overview'" />
        <PlanScreen v-else-if="screen.name === 'plan'" />
        <TransferScreen v-else-if="screen.name === 'transfer'" :purpose="screen.purpose" />
        <MeetingScreen v-else-if="screen.name === 'meeting'" :meeting="screen.meeting" :taken="screen.view" />
        <PeopleScreen v-else-if="screen.name === 'people'" />
        <TrailScreen v-else />
      </div>
    </main>
    <InspectDialog v-if="dialog === 'inspect'" in-trial @close="dialog = undefined" />
    <TrialDialogs v-else-if="dialog" :dialog @close="dialog = undefined" />
  </div>
</template>

<style scoped>
.window {
  display: grid;
  grid-template-columns: 14rem minmax(0, 1fr);
  height: 100vh;
}
aside {
  display: flex;
  overflow-y: auto;
  flex-direction: column;
  gap: 1.1rem;
  padding: 1rem;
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
  position: relative;
  overflow-y: auto;
}
.news {
  position: sticky;
  z-index: 1;
  top: 0;
  flex-wrap: nowrap;
}
</style>
