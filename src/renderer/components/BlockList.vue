<script setup lang="ts">
import type { Block } from '../../core/present/common/document.ts';
import ChartView from './ChartView.vue';
import DataTable from './DataTable.vue';
import ResultsTable from './ResultsTable.vue';

defineProps<{ blocks: Block[] }>();

const TONES = { note: 'muted small', alert: 'notice alert', comment: 'comment' };
</script>

<template>
  <div class="stack">
    <template v-for="(block, index) in blocks" :key="index">
      <h3 v-if="block.type === 'heading'">{{ block.text }}</h3>
      <p v-else-if="block.type === 'text'" :class="block.tone && TONES[block.tone]">{{ block.text }}</p>
      <dl v-else-if="block.type === 'facts'">
        <template v-for="([label, value], row) in block.rows" :key="row">
          <dt class="muted">{{ label }}</dt>
          <dd>{{ value }}</dd>
        </template>
      </dl>
      <DataTable v-else-if="block.type === 'table'" :table="block" />
      <ResultsTable v-else-if="block.type === 'results'" :table="block" />
      <div v-else-if="block.type === 'progress'" class="bars">
        <label v-for="{ text, share } in block.bars" :key="text">{{ text }}<progress :value="share" /></label>
      </div>
      <figure v-else>
        <div :class="{ panels: block.charts.length > 1 }">
          <ChartView v-for="(spec, panel) in block.charts" :key="panel" :spec />
        </div>
        <figcaption class="muted small">{{ block.caption }}</figcaption>
      </figure>
    </template>
  </div>
</template>

<style scoped>
h3:not(:first-child) {
  margin-top: 0.9rem;
}
dl {
  display: grid;
  grid-template-columns: minmax(9rem, 27%) minmax(0, 1fr);
  gap: 0.5rem 1.25rem;
}
dd {
  white-space: pre-wrap;
}
.comment {
  padding-left: 0.8em;
  border-left: 3px double var(--accent);
}
figcaption {
  margin-top: 0.4rem;
}
.bars {
  display: flex;
  gap: 2em;
}
.bars label {
  display: grid;
  flex: 1;
  gap: 0.2em;
}
progress {
  width: 100%;
  accent-color: var(--accent);
}
.panels {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, max(26rem, 40%)), 1fr));
  gap: 1rem 0.5rem;
}
</style>
