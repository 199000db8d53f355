<script setup lang="ts">
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, inject, ref, useTemplateRef, watch } from 'vue';
import type { TableBlock } from '../../core/present/common/document.ts';
import { EXPLORER } from '../explorer.ts';
import { EXPORTER } from '../exporter.ts';
import { columnWidths, type Order, ordered, searchTexts } from '../table-rows.ts';

/** A longer table scrolls in a frame of its own, and only the rows in view are drawn. */
const DRAWN_WHOLE = 200;
const ROW_HEIGHT = 31;
const SEARCHABLE_FROM = 10;

/** `choose` is given a row's first cell, when that is clicked. */
const { table, choose } = defineProps<{ table: TableBlock; choose?: (cell: string) => unknown }>();
const explore = inject(EXPLORER, undefined);
const exporter = inject(EXPORTER, undefined);
const search = ref('');
const order = ref<Order>();
const scroller = useTemplateRef('scroller');

const isLong = computed(() => table.rows.length > DRAWN_WHOLE);
const texts = computed(() => searchTexts(table));
const sorted = computed(() => ordered(table, order.value));
/** The numbers of the rows found, in the order shown. */
const found = computed(() => {
  const wanted = search.value.trim().toLowerCase();
  if (!wanted) return sorted.value;
  const matches = texts.value.map((text) => text.includes(wanted));
  return sorted.value.filter((row) => matches[row]);
});
const widths = computed(() => (isLong.value ? columnWidths(table) : []));

const virtualizer = useVirtualizer(
  computed(() => ({
    enabled: isLong.value,
    count: found.value.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  })),
);

/** The rows to draw, and the heights of those left out above and below. */
const view = computed(() => {
  const at = (index: number) => ({ index, row: found.value[index], cells: table.rows[found.value[index]] });
  if (!isLong.value) return { rows: found.value.map((_, index) => at(index)), above: 0, below: 0 };
  const items = virtualizer.value.getVirtualItems().filter(({ index }) => index < found.value.length);
  return {
    rows: items.map(({ index }) => at(index)),
    above: items.at(0)?.start ?? 0,
    below: virtualizer.value.getTotalSize() - (items.at(-1)?.end ?? 0),
  };
});

/** Rows wrap, so their heights are known only once they are drawn. */
function measure(): void {
  if (!isLong.value) return;
  virtualizer.value.measureElement(null);
  scroller.value?.querySelectorAll('tr[data-index]').forEach((row) => virtualizer.value.measureElement(row));
}

watch(view, measure, { flush: 'post' });
watch(found, () => {
  if (!isLong.value) return;
  scroller.value?.scrollTo({ top: 0 });
  virtualizer.value.measure();
});

/** The browser's own animated scroll would be cut short by the first row that wraps. */
function jump(event: KeyboardEvent): void {
  if (!isLong.value) return;
  event.preventDefault();
  scroller.value?.focus();
  virtualizer.value.scrollToIndex(event.key === 'Home' ? 0 : found.value.length - 1);
}

const count = computed(() => {
  const [some, all] = [found.value, table.rows].map(({ length }) => length.toLocaleString('en'));
  return some === all ? (isLong.value ? `${all} rows` : '') : `${some} of ${all} rows`;
});

function actionOf({ cells, row }: { cells: string[]; row: number }, place: number) {
  if (choose && place === 0) return () => choose(cells[0]);
  const own = table.counted?.[row]?.[place];
  if (!explore || !own || /^(0|–|)( |$)/.test(cells[place])) return undefined;
  const names = cells.filter((_, column) => !table.columns[column].numeric).slice(0, 2);
  return () => explore(own, [...names, table.columns[place].title].filter(Boolean).join(' · '));
}

const save = ({ type, caption, columns }: TableBlock) =>
  exporter?.table({ type, caption, columns, rows: found.value.map((row) => table.rows[row]) });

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
      <span class="muted small count" aria-live="polite">{{ count }}</span>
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
    <div
      ref="scroller"
      class="scroller"
      :class="{ framed: isLong }"
      :tabindex="isLong ? 0 : undefined"
      :role="isLong ? 'group' : undefined"
      :aria-label="isLong ? `Rows: ${table.caption}` : undefined"
      @keydown.home="jump"
      @keydown.end="jump"
    >
      <table :aria-label="table.caption" :aria-rowcount="isLong ? found.length + 1 : undefined">
        <colgroup v-if="isLong">
          <col v-for="(width, place) in widths" :key="place" :style="{ width: `${width * 0.52}em` }" />
        </colgroup>
        <thead>
          <tr :aria-rowindex="isLong ? 1 : undefined">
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
          <tr v-if="view.above > 0" aria-hidden="true" :style="{ height: `${view.above}px` }" />
          <tr
            v-for="row in view.rows"
            :key="row.index"
            v-bind="isLong ? { 'data-index': row.index, 'aria-rowindex': row.index + 2 } : {}"
          >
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
          <tr v-if="view.below > 0" aria-hidden="true" :style="{ height: `${view.below}px` }" />
        </tbody>
      </table>
    </div>
    <p v-if="found.length === 0" class="muted">No row matches.</p>
  </div>
</template>

<style scoped>
.top {
  display: flex;
  gap: 0.75rem;
  align-items: center;
}
.top span:not(.count) {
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
.framed {
  margin-top: var(--space-2);
  overflow-y: auto;
  max-height: max(18rem, 100vh - 17rem);
  overflow-anchor: none;
  scroll-padding-top: var(--space-7);
}
.framed table {
  table-layout: fixed;
  border-collapse: separate;
  border-spacing: 0;
}
.framed th {
  position: sticky;
  top: 0;
  background: white;
}
.framed td {
  padding-block: 5px;
  line-height: 20px;
  white-space: normal;
}
.numeric {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
</style>
