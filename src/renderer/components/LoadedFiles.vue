<script setup lang="ts">
// The files of a transfer, each with the table that it gives.
import { series } from '../../core/base/words.ts';
import { fold } from '../../core/data/table.ts';
import { whole } from '../../core/present/common/format.ts';
import type { PlanView } from '../../core/service/api.ts';
import { fitsPattern, withoutEnding } from '../../core/data/file-names.ts';
import { lengthOf } from '../files.ts';
import { useTrial } from '../trial.ts';

const { tables, mappings = {} } = defineProps<{ tables: string[]; mappings?: PlanView['plan']['tables'] }>();
const { files, assign, remove } = useTrial().transfer;

function byName(file: string): string {
  const matched = tables.filter((table) => {
    const pattern = Object.entries(mappings).find(([name]) => fold(name) === fold(table))?.[1].file;
    if (pattern === undefined) return fold(table) === fold(withoutEnding(file));
    return fitsPattern(pattern, file) || fitsPattern(pattern, withoutEnding(file));
  });
  if (matched.length > 0) return `${series(matched)} (by its name)`;
  return /\.(zip|xlsx|xlsm|xpt)$/i.test(file) ? 'By the names inside it' : 'None by its name';
}
</script>

<template>
  <div v-if="files.length > 0" class="rows">
    <div class="file muted small" aria-hidden="true"><span>File</span><span>Table</span></div>
    <div v-for="own in files" :key="own.upload.file" class="file">
      <p>
        <strong>{{ own.upload.file }}</strong>
        <span v-if="own.stale" class="problem">Drop it again</span>
        <span v-else class="muted">{{ whole(lengthOf(own.upload)) }} bytes</span>
      </p>
      <select
        :value="own.table ?? ''"
        :aria-label="`Table of ${own.upload.file}`"
        @change="assign(own, ($event.target as HTMLSelectElement).value)"
      >
        <option value="">{{ byName(own.upload.file) }}</option>
        <option v-for="table in new Set([...tables, own.table ?? []].flat())" :key="table" :value="table">
          {{ table }}
        </option>
      </select>
      <button type="button" class="quiet" :aria-label="`Remove ${own.upload.file}`" @click="remove(own)">Remove</button>
    </div>
  </div>
</template>

<style scoped>
.file {
  display: grid;
  grid-template-columns: minmax(0, 28rem) minmax(0, 18rem) 5.2rem;
  gap: 0.6rem;
  align-items: center;
}
strong {
  margin-right: 0.6rem;
}
</style>
