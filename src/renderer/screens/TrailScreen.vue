<script setup lang="ts">
import { onMounted, shallowRef } from 'vue';
import type { Responses, Verification } from '../../core/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import { call, useWork } from '../desk.ts';

const trail = shallowRef<Responses['audit']>();
const verified = shallowRef<Verification>();
const { busy, error, run } = useWork();

const verify = () =>
  run(async () => {
    verified.value = undefined;
    verified.value = await call('verify', {});
  });

onMounted(() => run(async () => (trail.value = await call('audit', {}))));
</script>

<template>
  <header class="row ends">
    <div>
      <h1>Audit trail</h1>
      <p class="muted">Every action, in order, each chained to the one before and signed by its user.</p>
    </div>
    <button :disabled="busy" @click="verify">Verify the file</button>
  </header>
  <ErrorNotice :message="error" />
  <p v-if="verified" class="notice" role="status">The file verifies. {{ verified.checks.join(' ') }}</p>
  <BlockList v-if="trail" :blocks="[trail.table]" />
</template>
