<script setup lang="ts">
import { computed, ref } from 'vue';
import type { TableBlock } from '../../core/present/document.ts';

const ROWS_AT_A_TIME = 200;

const { table } = defineProps<{ table: TableBlock }>();
const limit = ref(ROWS_AT_A_TIME);
const shown = computed(() => table.rows.slice(0, limit.value));
</script>

<template>
  <div class="scroller">
    <table>
      <caption class="muted small">
        {{
          table.caption
        }}
      </caption>
      <thead>
        <tr>
          <th v-for="(column, place) in table.columns" :key="place" scope="col" :class="{ numeric: column.numeric }">
            {{ column.title }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in shown" :key="index">
          <td
            v-for="(cell, place) in row"
            :key="place"
            :class="{ numeric: table.columns[place].numeric, long: cell.length > 24 }"
          >
            {{ cell }}
          </td>
        </tr>
      </tbody>
    </table>
    <button v-if="table.rows.length > limit" class="quiet" @click="limit += 5 * ROWS_AT_A_TIME">
      Show more ({{ limit }} of {{ table.rows.length }} rows shown)
    </button>
  </div>
</template>

<style scoped>
.scroller {
  overflow-x: auto;
}
table {
  width: 100%;
  border-collapse: collapse;
  font-size: 0.93rem;
}
caption {
  padding-bottom: 0.2rem;
  text-align: left;
}
th,
td {
  padding: 0.38rem 0.55rem;
  border-bottom: 1px solid var(--line);
  text-align: left;
  vertical-align: top;
}
th {
  border-color: var(--field);
  color: var(--muted);
  font-size: 0.87rem;
  vertical-align: bottom;
}
td {
  white-space: nowrap;
}
td.long {
  min-width: 11rem;
  overflow-wrap: anywhere;
  white-space: normal;
}
.numeric {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
</style>
