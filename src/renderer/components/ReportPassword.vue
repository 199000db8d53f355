<script setup lang="ts">
// A new password for a PDF: none, or a strong one typed twice.
import { computed, ref, useTemplateRef, watchPostEffect } from 'vue';
import { passwordWeakness } from '../../core/rules/passwords.ts';

const password = defineModel<string>({ required: true });
const repeated = ref('');
const [field, repeatField] = [useTemplateRef('field'), useTemplateRef('repeatField')];
const weakness = computed(() => (password.value && passwordWeakness(password.value)) ?? '');
watchPostEffect(() => {
  field.value?.setCustomValidity(weakness.value);
  repeatField.value?.setCustomValidity(repeated.value === password.value ? '' : 'The two passwords differ.');
});
</script>

<template>
  <div class="columns">
    <label class="field"
      >Password for the PDF (optional) <input ref="field" v-model="password" type="password"
    /></label>
    <label v-if="password" class="field"
      >Repeat it <input ref="repeatField" v-model="repeated" type="password"
    /></label>
  </div>
  <p v-if="weakness" class="muted" aria-live="polite">{{ weakness }}</p>
</template>
