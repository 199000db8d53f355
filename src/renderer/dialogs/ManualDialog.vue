<script setup lang="ts">
// The pages of docs/, bundled when the product is built. No user's text comes near them.
/// <reference types="vite/client" />
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import { computed, nextTick, onMounted, ref, useTemplateRef } from 'vue';

const ORDER = [
  'first-trial',
  'board',
  'meeting',
  'kinds',
  'plan',
  'rules',
  'level',
  'data',
  'mapping',
  'redcap',
  'safety',
  'laboratory',
  'conduct',
  'window',
  'command',
  'systems',
  'methods',
  'statistics',
  'bands',
  'simulation',
  'corrections',
  'security',
  'keys',
  'measurements',
  'architecture',
];
const sources = import.meta.glob<string>('../../../docs/*.md', { query: '?raw', import: 'default', eager: true });
const names = Object.keys(sources).map((path) => path.slice(path.lastIndexOf('/') + 1, -'.md'.length));
// A page that the order does not know comes last.
const pages = new Map([...ORDER, ...names].map((name) => [name, sources[`../../../docs/${name}.md`]]));
const markdown = new Marked(gfmHeadingId());

const { first } = defineProps<{ first: string }>();
const emit = defineEmits<{ close: [] }>();
const [dialog, article] = [useTemplateRef('dialog'), useTemplateRef('article')];
const page = ref(first);
const html = computed(() =>
  markdown.parse(pages.get(page.value) ?? '', { async: false }).replaceAll('<pre>', '<pre tabindex="0">'),
);

async function follow(event: MouseEvent): Promise<void> {
  const link = (event.target as Element).closest('a')?.getAttribute('href');
  if (!link) return;
  event.preventDefault();
  const [name, anchor = ''] = link.replace('.md', '').split('#');
  if (pages.has(name)) page.value = name;
  await nextTick();
  article.value?.querySelector(`[id="${CSS.escape(anchor)}"]`)?.scrollIntoView();
}

onMounted(() => dialog.value?.showModal());
</script>

<template>
  <dialog ref="dialog" aria-label="Manual" @close="emit('close')">
    <nav aria-label="Pages">
      <button @click="dialog?.close()">Close the manual</button>
      <button
        v-for="[name, source] in pages"
        :key="name"
        class="quiet"
        :aria-current="name === page ? 'page' : undefined"
        @click="page = name"
      >
        {{ source.slice(2, source.indexOf('\n')) }}
      </button>
    </nav>
    <!-- eslint-disable-next-line vue/no-v-html -->
    <article ref="article" :key="page" tabindex="0" @click="follow" v-html="html" />
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: grid;
  grid-template-columns: 15rem minmax(0, 1fr);
  width: min(76rem, 96vw);
  max-width: none;
  height: 94vh;
  max-height: none;
  padding: 0;
  border: none;
  border-radius: 8px;
  overflow: hidden;
}
nav {
  display: flex;
  flex-direction: column;
  gap: 0.3rem;
  padding: 1rem;
  overflow-y: auto;
}
nav .quiet {
  text-align: left;
  white-space: normal;
}
[aria-current] {
  font-weight: 600;
}
article {
  padding: 1.2rem 2rem 3rem 1rem;
  overflow-y: auto;
}
article :deep(:is(p, ul, ol, pre, table)) {
  margin: 0.7rem 0;
}
article :deep(:is(h2, h3)) {
  margin-top: 1.6rem;
}
article :deep(img) {
  max-width: 100%;
  border: 1px solid #d0d5dd;
}
article :deep(pre) {
  padding: 0.7rem;
  overflow-x: auto;
  background: #f3f5f8;
}
article :deep(table) {
  border-collapse: collapse;
  font-size: 0.9rem;
}
article :deep(:is(th, td)) {
  padding: 0.3rem 0.6rem;
  border-bottom: 1px solid #d0d5dd;
  text-align: left;
  vertical-align: top;
  overflow-wrap: break-word;
}
</style>
