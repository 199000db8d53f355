<script setup lang="ts">
// A modal form. It stays open, with the error, until its action succeeds.
import { onMounted, useTemplateRef } from 'vue';
import { useWork } from '../desk.ts';
import { useFieldDrafts } from '../field-drafts.ts';
import ErrorNotice from './ErrorNotice.vue';

const { action, required, keptAs } = defineProps<{
  title: string;
  submit: string;
  action: () => Promise<unknown>;
  wide?: boolean;
  /** Only its action closes it: it has no Cancel, and ignores Escape. */
  required?: boolean;
  /** The name under which its prose is kept as a draft, until its action succeeds. */
  keptAs?: string;
}>();
const emit = defineEmits<{ close: [] }>();
defineSlots<{ default(): unknown; busy?(): unknown }>();
const dialog = useTemplateRef('dialog');
const { busy, error, run } = useWork();
const discard = keptAs === undefined ? undefined : useFieldDrafts(keptAs, dialog);
let done = false;

onMounted(() => dialog.value?.showModal());

const confirm = () =>
  run(async () => {
    await action();
    discard?.();
    done = true;
    dialog.value?.close();
  });

/** An older browser knows no `closedby`. */
const onClose = () => (required && !done ? dialog.value?.showModal() : emit('close'));
</script>

<template>
  <dialog
    ref="dialog"
    :class="{ wide }"
    :aria-label="title"
    :closedby="busy || required ? 'none' : 'closerequest'"
    @close="onClose"
  >
    <form class="stack" autocomplete="off" @submit.prevent="confirm">
      <h2>{{ title }}</h2>
      <fieldset class="stack" :inert="busy"><slot /></fieldset>
      <ErrorNotice :message="error" />
      <slot v-if="busy && $slots.busy" name="busy" />
      <div v-else class="row buttons">
        <button v-if="!required" type="button" :disabled="busy" @click="dialog?.close()">Cancel</button>
        <button class="primary" :disabled="busy">{{ busy ? 'Working…' : submit }}</button>
      </div>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 42rem;
  padding: 1.5rem;
  border: 0;
  border-radius: 10px;
  box-shadow: 0 12px 40px rgb(0 0 0 / 25%);
  color: inherit;
}
.wide {
  width: 56rem;
}
dialog::backdrop {
  background: rgb(28 39 51 / 45%);
}
.buttons {
  justify-content: end;
}
</style>
