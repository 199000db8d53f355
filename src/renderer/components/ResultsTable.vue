<script setup lang="ts">
import { TONES } from '../../core/present/charts/theme.ts';
import type { ResultsBlock, Spark } from '../../core/present/common/document.ts';

const { table } = defineProps<{ table: ResultsBlock }>();

const x = (place: number) => 4 + 92 * place;

function pathOf({ from, to, open }: Spark): string {
  const ends = [from, to].map((end, side) => {
    const back = x(end) + (open[side] ? (side === 0 ? 5 : -5) : 0);
    return `M${back} 6L${x(end)} 10L${back} 14`;
  });
  return `M${x(from)} 10H${x(to)}${ends.join('')}`;
}
</script>

<template>
  <table>
    <caption class="muted small">
      {{
        table.caption
      }}
    </caption>
    <thead>
      <tr>
        <th v-for="({ title, numeric }, column) in table.columns" :key="column" scope="col" :class="{ numeric }">
          {{ title }}
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ tone, spark, primary }, row) in table.marks" :key="row">
        <template v-for="(cell, column) in table.rows[row]" :key="column">
          <th v-if="column === 0" scope="row" :class="{ primary }">{{ cell }}</th>
          <td v-else-if="column === table.columns.length - 1" :class="tone" :style="{ color: TONES[tone] }">
            {{ cell }}
          </td>
          <td v-else :class="{ numeric: table.columns[column].numeric }">
            <span v-if="column === table.sparkAfter" class="estimate">
              {{ cell }}
              <svg viewBox="0 0 100 20" aria-hidden="true">
                <template v-if="spark">
                  <path :d="`M${x(spark.reference)} 0V20`" class="reference" />
                  <path :d="pathOf(spark)" />
                  <circle v-if="spark.at !== null" :cx="x(spark.at)" cy="10" r="3" />
                </template>
              </svg>
            </span>
            <template v-else>{{ cell }}</template>
          </td>
        </template>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
}
caption {
  padding-top: 0.4em;
  caption-side: bottom;
  text-align: left;
}
th,
td {
  padding: 0.45em 0.5em;
  border-bottom: 1px solid var(--line);
  text-align: left;
  vertical-align: middle;
}
thead th {
  color: var(--muted);
  font-size: 0.9em;
  vertical-align: bottom;
}
tbody th {
  font-weight: 400;
  white-space: pre-line;
}
td {
  white-space: pre;
}
.numeric {
  text-align: right;
}
tbody .primary,
.benefit,
.harm,
.futility {
  font-weight: 600;
}
.estimate {
  display: flex;
  gap: 0.6em;
  align-items: center;
  justify-content: end;
}
svg {
  flex: none;
  width: 6.5em;
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
}
circle {
  fill: var(--accent);
}
.reference {
  stroke: var(--field);
  stroke-width: 1;
}
</style>
