<script setup lang="ts">
import { ref, useTemplateRef, watchEffect } from 'vue';

const passphrase = defineModel<string>({ required: true });
const repeated = ref('');
const repeatField = useTemplateRef('repeatField');
watchEffect(() =>
  repeatField.value?.setCustomValidity(repeated.value === passphrase.value ? '' : 'The two passphrases differ.'),
);
</script>

<template>
  <div class="columns">
    <label class="field">New passphrase (12+ characters) <input v-model="passphrase" type="password" required /></label>
    <label class="field">Repeat it <input ref="repeatField" v-model="repeated" type="password" required /></label>
  </div>
</template>
