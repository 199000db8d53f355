<script setup lang="ts">
import type { Newcomer } from '../../core/service/api.ts';
import NewPassphrase from './NewPassphrase.vue';

const person = defineModel<Newcomer>({ required: true });
</script>

<template>
  <div class="columns three">
    <label class="field">Printed name <input v-model="person.name" class="kept" required /></label>
    <label class="field">Organisation <input v-model="person.organisation" class="kept" /></label>
    <label class="field">User name <input v-model="person.user" class="kept" required /></label>
  </div>
  <NewPassphrase v-model="person.passphrase" />
</template>

<style scoped>
.three {
  grid-template-columns: repeat(3, minmax(0, 1fr));
}
</style>
