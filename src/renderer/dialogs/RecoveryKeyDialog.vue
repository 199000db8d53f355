<script setup lang="ts">
import { ref, useTemplateRef } from 'vue';
import FormDialog from '../components/FormDialog.vue';

defineProps<{ recoveryKey: string; file: string }>();
const emit = defineEmits<{ stored: [] }>();
const shown = useTemplateRef('shown');
const outcome = ref('');

/** By the selection, since the window is granted no permission, not even for the clipboard. */
function copy(): void {
  if (shown.value) getSelection()?.selectAllChildren(shown.value);
  outcome.value = document.execCommand('copy')
    ? 'Copied. Once you have pasted it, copy something else.'
    : 'It could not be copied. It is selected, so copy it with the keyboard.';
}

const print = () => window.print();
</script>

<template>
  <FormDialog
    class="recovery"
    title="Your recovery key"
    submit="I have stored it"
    :action="async () => undefined"
    required
    @close="emit('stored')"
  >
    <p>
      If every statistician's passphrase is lost, this key can enrol a new one, so whoever holds it can reach the
      results in <span class="file">{{ file }}</span>.
    </p>
    <p ref="shown" class="notice key">{{ recoveryKey }}</p>
    <div class="row unprinted">
      <button type="button" @click="copy">Copy</button>
      <button type="button" @click="print">Print…</button>
      <span class="muted" aria-live="polite">{{ outcome }}</span>
    </div>
    <p>Keep it sealed, apart from the trial file.</p>
    <p class="unprinted"><strong>Once you go on, or quit the program, it can never be shown again.</strong></p>
  </FormDialog>
</template>

<style scoped>
.key {
  font-weight: 600;
  font-variant-numeric: tabular-nums;
  user-select: all;
}
.file {
  overflow-wrap: anywhere;
}
</style>

<style>
@media print {
  #app:has(> .recovery) > :not(.recovery),
  .recovery :is(.unprinted, button),
  dialog.recovery[open]::backdrop {
    display: none !important;
  }
  dialog.recovery[open] {
    margin-top: 0;
    box-shadow: none;
  }
}
</style>
