<script setup lang="ts">
import { FileLock, X } from '@lucide/vue';
import { onMounted, shallowRef } from 'vue';
import type { Responses } from '../../core/service/api.ts';
import { call, useWork } from '../desk.ts';
import ErrorNotice from './ErrorNotice.vue';
import StatusMark from './StatusMark.vue';

const emit = defineEmits<{ chosen: [path: string] }>();
const trials = shallowRef<Responses['recentTrials']>([]);
const { error, run, runInTurn } = useWork();

const load = async () => (trials.value = await call('recentTrials', {}));
const forget = (file: string) => run(async () => (trials.value = await call('forgetTrial', { file })));

/** A disk may have been plugged in, or taken out, since the list was drawn. */
const open = (path: string) =>
  run(async () => {
    if ((await load()).some((own) => own.path === path && own.missing))
      throw new Error(`${path} is not there. It may have been moved, or its disk may not be connected.`);
    emit('chosen', path);
  });

onMounted(() => runInTurn(load));
</script>

<template>
  <section v-if="trials.length > 0" class="card stack tight" aria-label="Recent trials">
    <h2>Recent trials</h2>
    <ErrorNotice :message="error" />
    <ul>
      <li v-for="{ path, name, folder, missing } in trials" :key="path">
        <button class="grow trial" @click="open(path)">
          <FileLock />
          <span class="grow">
            <strong>{{ name }}</strong>
            <span class="muted small">{{ folder }}</span>
            <StatusMark v-if="missing" status="warning">Not found</StatusMark>
          </span>
        </button>
        <button
          class="icon"
          :aria-label="`Remove from this list: ${name}`"
          title="Remove from this list. The file stays."
          @click="forget(path)"
        >
          <X />
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
ul {
  padding: 0;
  list-style: none;
}
li,
.trial {
  display: flex;
  gap: var(--space-1);
  align-items: center;
}
.trial {
  padding: var(--space-2);
  border: 0;
  text-align: start;
}
strong,
.muted {
  display: block;
}
</style>
