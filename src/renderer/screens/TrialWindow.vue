<script setup lang="ts">
import { ClipboardList, FileText, House, LogOut, ScrollText, Upload, Users } from '@lucide/vue';
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';
import { timestamp } from '../../core/present/common/format.ts';
import { meetingHeading } from '../../core/present/meeting/status.ts';
import { ROLE_NAMES } from '../../core/rules/roles.ts';
import type { TrialStatus } from '../../core/service/api.ts';
import ErrorNotice from '../components/ErrorNotice.vue';
import HelpMenu from '../components/HelpMenu.vue';
import MenuButton from '../components/MenuButton.vue';
import SaveQuestions from '../components/SaveQuestions.vue';
import ShowFile from '../components/ShowFile.vue';
import { call, useWork } from '../desk.ts';
import InspectDialog from '../dialogs/InspectDialog.vue';
import TrialDialogs, { type TrialDialog } from '../dialogs/TrialDialogs.vue';
import { onIdle } from '../idle.ts';
import { flushDrafts } from '../drafts.ts';
import { shortcutLabel, useKeys } from '../keys.ts';
import { backupPaper } from '../papers.ts';
import { provideTrial, type Screen, screenKey } from '../trial.ts';
import MeetingScreen from './MeetingScreen.vue';
import OverviewScreen from './OverviewScreen.vue';
import PeopleScreen from './PeopleScreen.vue';
import PlanScreen from './PlanScreen.vue';
import TrailScreen from './TrailScreen.vue';
import TransferScreen from './TransferScreen.vue';

const ICONS = {
  overview: House,
  plan: FileText,
  meeting: ClipboardList,
  transfer: Upload,
  people: Users,
  trail: ScrollText,
};

const { initial } = defineProps<{ initial: TrialStatus }>();
const emit = defineEmits<{ close: []; lock: [] }>();
const { status, screen, looks, news, coded, can, go, saving, exportAs } = provideTrial(initial);
const main = useTemplateRef('main');
const dialog = ref<TrialDialog | 'inspect'>();
const { error, run } = useWork();

/** The service takes requests in order, so the text is kept before the keys go. Nothing may hold up the locking. */
function leave(how: 'close' | 'lock'): void {
  flushDrafts().catch(() => undefined);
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
    can('backup-made') && {
      label: 'Make a backup…',
      action: () => run(() => exportAs(backupPaper(), (out) => call('backup', { out }))),
    },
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

// The name of a saved file begins with the trial's.
watch(coded, () => (news.value = undefined));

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
      <!-- A trial's title, or even its id, may name the drug. -->
      <strong v-if="coded && screen.name === 'meeting'">Arms coded</strong>
      <div v-else>
        <strong class="brief" :title="status.trial.id">{{ status.trial.id }}</strong>
        <p class="muted small brief" :title="status.trial.title">{{ status.trial.title }}</p>
      </div>
      <nav aria-label="Screens">
        <button
          v-for="([label, place], index) in places"
          :key="label"
          :title="index < 9 ? shortcutLabel(`Alt+${index + 1}`) : undefined"
          :aria-current="screenKey(place) === screenKey(screen) ? 'page' : undefined"
          @click="go(place)"
        >
          <component :is="ICONS[place.name]" /><span class="grow">{{ label }}</span>
        </button>
      </nav>
      <div class="stack user">
        <p>
          {{ status.user.name }}<br /><span class="muted small"
            >{{ ROLE_NAMES[status.user.role] }}{{ status.user.chair ? ', chair' : '' }}</span
          >
        </p>
        <button @click="leave('close')"><LogOut />Sign out</button>
      </div>
    </aside>
    <main ref="main" :key="screenKey(screen)" tabindex="0">
      <p v-if="news" class="notice good row news" role="status">
        <span class="grow">{{ news.text }}</span>
        <ShowFile v-if="news.file" :key="news.file" :file="news.file" />
        <button class="quiet" @click="news = undefined">Dismiss</button>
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
    <SaveQuestions :saving />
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
  gap: var(--space-4);
  padding: var(--space-4);
  border-right: 1px solid var(--line);
  background: var(--wash);
}
/* Overview has the whole title. Here it would push the screens out of sight. */
.brief {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 4;
}
nav {
  display: grid;
  gap: 2px;
}
nav button {
  display: flex;
  gap: var(--space-1);
  align-items: center;
  padding-inline: var(--space-2);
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
  z-index: 3;
  top: 0;
  border-radius: 0;
}
.news .grow {
  flex-basis: 50%;
}
</style>
