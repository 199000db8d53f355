<script setup lang="ts">
import { ref, useTemplateRef, watchEffect } from 'vue';
import type { Newcomer } from '../../core/api.ts';

const person = defineModel<Newcomer>({ required: true });
const repeated = ref('');
const repeatField = useTemplateRef('repeatField');
watchEffect(() =>
  repeatField.value?.setCustomValidity(repeated.value === person.value.passphrase ? '' : 'The two passphrases differ.'),
);
</script>

<template>
  <div class="columns">
    <label class="field">Printed name <input v-model="person.name" required /></label>
    <label class="field">Organisation <input v-model="person.organisation" /></label>
  </div>
  <label class="field">User name <input v-model="person.user" required /></label>
  <div class="columns">
    <label class="field">Passphrase <input v-model="person.passphrase" type="password" required /></label>
    <label class="field"
      >Repeat passphrase <input ref="repeatField" v-model="repeated" type="password" required
    /></label>
  </div>
  <p class="muted small">At least 12 characters. Nobody can look it up or reset it.</p>
</template>
