<script setup lang="ts">
import { computed, inject, ref } from 'vue';
import type { TableBlock } from '../../core/present/common/document.ts';
import { EXPLORER } from '../explorer.ts';
import { EXPORTER } from '../exporter.ts';

const ROWS_AT_A_TIME = 200;
const SEARCHABLE_FROM = 10;

/** `choose` is given a row's first cell, when that is clicked. */
const { table, choose } = defineProps<{ table: TableBlock; choose?: (cell: string) => unknown }>();
const explore = inject(EXPLORER, undefined);
const exporter = inject(EXPORTER, undefined);
const limit = ref(ROWS_AT_A_TIME);
const search = ref('');
const order = ref<{ column: number; descending: boolean }>();

const collator = new Intl.Collator('en', { numeric: true });
const figureIn = (cell: string) => Number.parseFloat(cell.replace('−', '-').replace(/[,±<>≥ ]/g, ''));

const rows = computed(() => {
  const wanted = search.value.trim().toLowerCase();
  const found = table.rows
    .map((cells, index) => ({ cells, counted: table.counted?.[index] }))
    .filter(({ cells }) => cells.some((cell) => cell.toLowerCase().includes(wanted)));
  if (!order.value) return found;
  const { column, descending } = order.value;
  const compare = (a: string, b: string) =>
    (table.columns[column].numeric && figureIn(a) - figureIn(b)) || collator.compare(a, b);
  return found.sort((a, b) => (descending ? -1 : 1) * compare(a.cells[column], b.cells[column]));
});

function actionOf({ cells, counted }: (typeof rows.value)[number], place: number) {
  if (choose && place === 0) return () => choose(cells[0]);
  const own = counted?.[place];
  if (!explore || !own || /^(0|–|)( |$)/.test(cells[place])) return undefined;
  const names = cells.filter((_, column) => !table.columns[column].numeric).slice(0, 2);
  return () => explore(own, [...names, table.columns[place].title].filter(Boolean).join(' · '));
}

const save = ({ type, caption, columns }: TableBlock) =>
  exporter?.table({ type, caption, columns, rows: rows.value.map(({ cells }) => cells) });

/** Ascending, descending, and back to the table's own order. */
function sortBy(column: number): void {
  const again = order.value?.column === column;
  order.value = again && order.value?.descending ? undefined : { column, descending: again };
}

const sortOf = (column: number) =>
  order.value?.column === column ? (order.value.descending ? 'descending' : 'ascending') : undefined;
</script>

<template>
  <div>
    <div class="top">
      <span class="muted small">{{ table.caption }}</span>
      <input
        v-if="table.rows.length >= SEARCHABLE_FROM"
        v-model="search"
        type="search"
        placeholder="Search"
        :aria-label="`Search: ${table.caption}`"
      />
      <button
        v-if="exporter"
        type="button"
        class="quiet small"
        :aria-label="`Save as CSV: ${table.caption}`"
        @click="save(table)"
      >
        CSV
      </button>
    </div>
    <div class="scroller">
      <table :aria-label="table.caption">
        <thead>
          <tr>
            <th
              v-for="(column, place) in table.columns"
              :key="place"
              scope="col"
              :class="{ numeric: column.numeric }"
              :aria-sort="sortOf(place)"
            >
              <button type="button" @click="sortBy(place)">{{ column.title }}</button>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, index) in rows.slice(0, limit)" :key="index">
            <td
              v-for="(cell, place) in row.cells"
              :key="place"
              :class="{ numeric: table.columns[place].numeric, long: cell.length > 26 }"
            >
              <button
                v-if="actionOf(row, place)"
                type="button"
                aria-haspopup="dialog"
                @click="actionOf(row, place)?.()"
              >
                {{ cell }}
              </button>
              <template v-else>{{ cell }}</template>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="rows.length === 0" class="muted">No row matches.</p>
    <button v-if="rows.length > limit" type="button" class="quiet" @click="limit += 5 * ROWS_AT_A_TIME">
      Show more ({{ limit }} of {{ rows.length }} rows shown)
    </button>
  </div>
</template>

<style scoped>
.top {
  display: flex;
  gap: 0.75rem;
  align-items: center;
}
.top span {
  flex: 1;
}
.top input {
  width: 12rem;
  padding: 0.15rem 0.5rem;
}
.scroller {
  overflow-x: auto;
}
table {
  width: 100%;
  border-collapse: collapse;
  font-size: 0.93em;
}
th,
td {
  padding: 0.4em 0.55em;
  border-bottom: 1px solid var(--line);
  text-align: left;
  vertical-align: top;
}
th {
  border-color: var(--field);
  color: var(--muted);
  font-size: 0.94em;
  vertical-align: bottom;
}
th button,
td button {
  padding: 0;
  border: 0;
  background: none;
  text-align: inherit;
}
th[aria-sort='ascending'] button::after {
  content: ' ↑';
}
th[aria-sort='descending'] button::after {
  content: ' ↓';
}
td {
  white-space: nowrap;
}
td button {
  color: var(--accent);
  text-decoration: underline dotted;
  text-underline-offset: 0.2em;
  white-space: inherit;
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
