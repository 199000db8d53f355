<script setup lang="ts">
// Within it, a table's counts lead to their subjects.
import { provide, shallowRef } from 'vue';
import type { Request } from '../../core/service/api.ts';
import SubjectsDialog from '../dialogs/SubjectsDialog.vue';
import { EXPLORER } from '../explorer.ts';

defineProps<{ shown: Request<'show'> }>();
const asked = shallowRef<{ counted: Request<'subjects'>['counted']; title: string }>();

provide(EXPLORER, (counted, title) => (asked.value = { counted, title }));
</script>

<template>
  <slot />
  <SubjectsDialog v-if="asked" v-bind="asked" :shown @close="asked = undefined" />
</template>
