<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { call, useWork } from '../desk.ts';

defineProps<{ file: string }>();
const { error, run } = useWork();
</script>

<template>
  <button type="button" class="quiet" @click="run(() => call('showFile', { file }))">
    <FolderOpen />Show the file
  </button>
  <span v-if="error" class="problem" role="alert">{{ error }}</span>
</template>
