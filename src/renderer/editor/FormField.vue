<script setup lang="ts">
import { computed, inject, provide, type Ref, useId } from 'vue';
import { EDITING, KEEPER, keeperOf } from './editing.ts';
import { type Draft, type Field, keyOf, listAt, setAt, shownValue, typedValue, valueAt } from './fields.ts';
import FieldGrid from './FieldGrid.vue';
import GroupsInput from './GroupsInput.vue';
import LabelsInput from './LabelsInput.vue';
import ListInput from './ListInput.vue';
import RecodeInput from './RecodeInput.vue';
import { type Lists, movedUp } from './rows.ts';
import WhereInput from './WhereInput.vue';

const ROW_INPUTS: Partial<Record<Field['kind'], unknown>> = {
  where: WhereInput,
  recode: RecodeInput,
  labels: LabelsInput,
};

/** A `cell` of a grid is named by its row and column. */
const { draft, field, problems } = defineProps<{
  draft: Draft;
  field: Field;
  problems: Map<string, string[]>;
  cell?: boolean;
}>();
const id = useId();
const value = computed(() => (field.own ? field.own.value : valueAt(draft, field.path)));
const errors = computed(() => [...new Set(problems.get(keyOf(field.path)))]);
const many = computed(() => ['list', 'codes', 'numbers'].includes(field.kind));
const hasRows = computed(() => field.kind in ROW_INPUTS || ['groups', 'items', 'grid', 'actions'].includes(field.kind));

/** What the draft already holds stays on offer, whatever the samples say. */
const options = computed(() => {
  const given = (field.options ?? []).map((option) => (typeof option === 'string' ? [option, option] : option));
  const held = given.length > 0 ? [value.value ?? []].flat().map(String) : [];
  return [
    ...given,
    ...held.filter((own) => !given.some(([option]) => String(option) === own)).map((own) => [own, own]),
  ];
});

const key = keyOf(field.path);
const around = inject(EDITING, undefined);
const editing = around?.plan() === draft ? around : undefined;
const keeper = keeperOf(editing, key);
provide(KEEPER, keeper);

// The text is kept apart from the value, so that "0." is not rewritten while it is being typed. The value is written
// only by an edit, so a ratio that is shown to six digits keeps all those of its logarithm.
const typed = keeper('') as Ref<string | undefined>;
const text = computed({
  get: () =>
    typed.value !== undefined && JSON.stringify(typedValue(field.kind, typed.value)) === JSON.stringify(value.value)
      ? typed.value
      : shownValue(field.kind, value.value),
  set(next) {
    const meant = typedValue(field.kind, next);
    typed.value = next === shownValue(field.kind, meant) ? undefined : next;
    set(meant);
  },
});
const usual = computed(() => field.absent && `Default: ${field.absent}`);
const hasInnerFields = computed(() => field.items ?? field.grid);
const settle = () => field.settled?.();

function leave({ currentTarget, relatedTarget }: FocusEvent): void {
  if (!(currentTarget as Element).contains(relatedTarget as Node | null)) editing?.leave(key);
}

function set(next: unknown): void {
  if (field.own) field.own.set(next);
  else write(next);
  field.after?.();
}

function write(next: unknown): void {
  const parent = field.path.slice(0, -1);
  const stale = field.resets === true ? Object.keys(valueAt(draft, parent) ?? {}) : field.resets || [];
  for (const key of stale) setAt(draft, [...parent, key], undefined);
  setAt(draft, field.path, next);
}

const whole = computed({ get: () => value.value, set });
const list = computed({ get: () => value.value as (string | number)[] | undefined, set });
const lists = computed({ get: () => value.value as Lists | undefined, set });
const items = computed({ get: () => listAt(draft, field.path), set: (all) => set(all.length > 0 ? all : undefined) });
/** A flag that is on by default must be written as off. */
const flag = computed({
  get: () => (value.value ?? field.usual) === true,
  set: (on) => set(on === (field.usual ?? false) ? undefined : on),
});
const described = computed(() => ({
  'aria-invalid': errors.value.length > 0,
  'aria-describedby': errors.value.length > 0 ? `${id}-error` : field.help && `${id}-help`,
}));
</script>

<template>
  <div
    class="field"
    :class="{
      cell,
      starting: field.startsLine,
      wide: hasRows || (many && options.length > 3) || field.kind === 'numbers',
      double: !many && options.some(([, label]) => String(label).length > 24),
    }"
    @focusin="hasInnerFields || editing?.enter(key)"
    @focusout="leave"
  >
    <label v-if="field.kind === 'flag'" class="choice flag"
      ><input v-model="flag" type="checkbox" v-bind="described" />{{ field.label }}</label
    >
    <fieldset v-else-if="many" :aria-describedby="described['aria-describedby']">
      <legend>{{ field.label }}</legend>
      <ListInput v-model="list" :field />
    </fieldset>
    <fieldset v-else-if="hasRows" :aria-describedby="field.help && `${id}-help`">
      <legend class="beside">{{ field.label }}</legend>
      <p v-if="field.help" :id="`${id}-help`" class="small muted lead">{{ field.help }}</p>
      <div v-if="field.items" class="rows">
        <div
          v-for="(own, index) in field.items"
          :key="index"
          class="item"
          role="group"
          :aria-label="`${field.label}, ${index + 1}`"
        >
          <strong class="muted">{{ index + 1 }}</strong>
          <div class="form-grid">
            <FormField v-for="inner in own" :key="keyOf(inner.path)" :draft :field="inner" :problems />
          </div>
          <div class="moves">
            <button class="quiet" @click="items = items.toSpliced(index, 1)">Remove</button>
            <button v-if="index > 0" class="quiet" @click="items = movedUp(items, index)">Move up</button>
          </div>
        </div>
        <div>
          <button class="quiet" :aria-label="`Add to ${field.label}`" @click="items = [...items, {}]">+ Add</button>
        </div>
      </div>
      <FieldGrid v-else-if="field.grid" v-slot="{ cell: inner }" :grid="field.grid" :path="field.path">
        <FormField :draft :field="inner" :problems cell />
      </FieldGrid>
      <GroupsInput v-else-if="field.kind === 'groups'" v-model="lists" :suggestions="field.suggestions" />
      <component
        :is="ROW_INPUTS[field.kind]"
        v-else-if="!field.actions"
        v-model="whole"
        :columns="field.columns ?? []"
      />
      <div v-if="field.actions?.length" class="row actions">
        <button v-for="{ label, run } in field.actions" :key="label" @click="run">{{ label }}</button>
      </div>
    </fieldset>
    <template v-else>
      <label :for="id" :class="{ unseen: cell }">{{ field.label }}</label>
      <select v-if="options.length > 0" :id v-model="whole" v-bind="described" @change="settle">
        <option v-if="!field.required" :value="undefined">{{ field.unchosen ?? usual ?? '–' }}</option>
        <option v-for="[option, label] in options" :key="option" :value="option">{{ label }}</option>
      </select>
      <input
        v-else
        :id
        v-model="text"
        :placeholder="usual ?? field.example"
        autocomplete="off"
        v-bind="described"
        @change="settle"
      />
    </template>
    <p v-if="errors.length > 0" :id="`${id}-error`" class="small problem">{{ errors.join(' ') }}</p>
    <p v-else-if="field.help && !hasRows" :id="`${id}-help`" class="small muted">{{ field.help }}</p>
  </div>
</template>

<style scoped>
@container (min-width: 48rem) {
  .double {
    grid-column: span 2;
  }
}

.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.2rem;
  align-content: start;
}
.starting {
  grid-column-start: 1;
}
.wide {
  grid-column: 1 / -1;
}
.flag {
  margin-top: 2rem;
}
.cell {
  position: relative;
}
.cell .flag {
  margin-top: 0.4rem;
}
.actions {
  clear: left;
  padding-top: 0.2rem;
}
legend,
.lead {
  margin-bottom: 0.2rem;
}
.beside {
  float: left;
  margin-right: 0.7rem;
}
.lead {
  padding-top: 0.15em;
}
.beside ~ .rows {
  clear: left;
}
.item {
  display: grid;
  grid-template-columns: 1.2rem minmax(0, 1fr) 5.6rem;
  gap: 0.5rem;
  padding: 0.7rem 0.8rem;
  border-radius: 6px;
  background: var(--wash);
}
.item .form-grid {
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 11rem), 1fr));
}
.moves {
  display: grid;
  align-content: start;
  justify-items: end;
}
/* A row says more exactly what it lacks. */
.field:has(> fieldset > .rows > .fault) > .problem {
  display: none;
}
[aria-invalid='true'] {
  border-color: var(--danger);
}
</style>
