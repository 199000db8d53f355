<script setup lang="ts">
import { onMounted, shallowRef } from 'vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FormDialog from '../components/FormDialog.vue';
import { useWork } from '../desk.ts';

interface Notice {
  packages: string[];
  licence: string;
  text: string;
}

const emit = defineEmits<{ close: [] }>();
const notices = shallowRef<Notice[]>([]);
const { error, run } = useWork();
const titleOf = ({ packages }: Notice) =>
  packages.length > 3 ? `${packages[0]} and ${packages.length - 1} others` : packages.join(', ');

onMounted(() =>
  run(async () => {
    // The build writes this file last, from what it has bundled.
    const address = new URL('notices.js', location.href).href;
    notices.value = ((await import(/* @vite-ignore */ address)) as { default: Notice[] }).default;
  }),
);
</script>

<template>
  <FormDialog title="Licences" submit="Done" :action="async () => undefined" wide required @close="emit('close')">
    <p>
      DSMB Desk includes these libraries and fonts. In the installed application, the notices of Chromium and Node are
      in its resources folder.
    </p>
    <ErrorNotice :message="error" />
    <div class="notices">
      <details v-for="(notice, index) in notices" :key="index">
        <summary>
          {{ titleOf(notice) }} <span class="muted">{{ notice.licence }}</span>
        </summary>
        <p v-if="notice.packages.length > 3" class="small">{{ notice.packages.join(', ') }}</p>
        <pre class="small">{{ notice.text }}</pre>
      </details>
    </div>
  </FormDialog>
</template>

<style scoped>
.notices {
  height: 55vh;
  overflow-y: auto;
}
summary {
  padding: 0.25rem 0;
}
pre {
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
</style>
