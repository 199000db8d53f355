<script setup lang="ts">
import FormDialog from '../components/FormDialog.vue';

defineProps<{ recoveryKey: string }>();
const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <FormDialog
    title="Your recovery key"
    submit="I have kept it"
    :action="async () => undefined"
    required
    @close="emit('close')"
  >
    <p>
      It is shown only now. If every statistician's passphrase is lost, it can enrol a new one, so whoever holds it can
      reach the results.
    </p>
    <p class="notice key">{{ recoveryKey }}</p>
    <p>Write it down, and keep it sealed, apart from the trial file.</p>
  </FormDialog>
</template>

<style scoped>
.key {
  font-weight: 600;
  font-variant-numeric: tabular-nums;
  user-select: all;
}
</style>
