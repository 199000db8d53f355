<script setup lang="ts">
import { defineAsyncComponent, ref } from 'vue';
import LicencesDialog from '../dialogs/LicencesDialog.vue';
import ValidateDialog from '../dialogs/ValidateDialog.vue';
import { useKeys } from '../keys.ts';
import MenuButton from './MenuButton.vue';

const ManualDialog = defineAsyncComponent(() => import('../dialogs/ManualDialog.vue'));
const [page, validating, licences] = [ref(''), ref(false), ref(false)];
const items = [
  { label: 'Manual', shortcut: 'F1', action: () => (page.value = 'first-trial') },
  { label: 'Reading boundaries and bands', action: () => (page.value = 'board') },
  { label: 'Validate this installation…', action: () => (validating.value = true) },
  { label: 'Licences', action: () => (licences.value = true) },
];
useKeys({ F1: items[0].action });
</script>

<template>
  <MenuButton label="Help" :items />
  <ManualDialog v-if="page" :first="page" @close="page = ''" />
  <ValidateDialog v-if="validating" @close="validating = false" />
  <LicencesDialog v-if="licences" @close="licences = false" />
</template>
