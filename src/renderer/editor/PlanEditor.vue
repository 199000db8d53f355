<script setup lang="ts">
// The editor's frame: the kept draft, undoing, and the choice of a template. PlanForms has the forms.
import { Redo2, Undo2 } from '@lucide/vue';
import { ref } from 'vue';
import type { Upload } from '../../core/service/api.ts';
import { useHistory } from './history.ts';
import PlanForms from './PlanForms.vue';
import { type Begun, textOf } from './state.ts';
import TemplateList from './TemplateList.vue';
import { begin } from './templates.ts';
import { usePlanDraft } from './use-plan-draft.ts';

const { text } = defineProps<{ title: string; submit: string; text?: string; underWay?: boolean }>();
const emit = defineEmits<{ done: [plan: Upload]; cancel: [] }>();
const { state, changed, restored, outdated, discarded, discard, bringBack } = usePlanDraft(() => text);
const { beginStep, canUndo, canRedo, undo, redo } = useHistory(state);
/** The plan that the user has agreed to replace with an older draft. */
const overruled = ref<string>();

const finish = () => emit('done', { file: 'The plan', bytes: new TextEncoder().encode(textOf(state.value)) });
</script>

<template>
  <div class="stack" @click.capture="beginStep" @focusin.capture="beginStep" @drop.capture="beginStep">
    <template v-if="!state.plan || (outdated && overruled !== text)">
      <header class="row ends">
        <h1>{{ title }}</h1>
        <div class="row">
          <button v-if="discarded && !changed" @click="bringBack">Bring the discarded draft back</button>
          <button v-else-if="canRedo" @click="redo"><Redo2 />Redo</button>
          <button @click="emit('cancel')">Cancel</button>
        </div>
      </header>
      <TemplateList v-if="!state.plan" @chosen="state = begin($event)" />
      <template v-else>
        <p class="notice alert">
          The plan has changed since you began your unfinished draft. The draft lacks those changes, and saving it would
          take them back.
        </p>
        <div class="row">
          <button class="primary" @click="discard">Discard my draft, and edit the present plan</button>
          <button @click="overruled = text">Resume my draft all the same</button>
        </div>
      </template>
    </template>
    <PlanForms v-else :state="state as Begun" :title :submit :under-way :kept="changed" @done="finish">
      <template #actions>
        <button class="icon" title="Undo" aria-label="Undo" :disabled="!canUndo" @click="undo"><Undo2 /></button>
        <button class="icon" title="Redo" aria-label="Redo" :disabled="!canRedo" @click="redo"><Redo2 /></button>
        <button @click="emit('cancel')">Cancel</button>
      </template>
      <p v-if="outdated" class="notice alert">
        Saving this draft takes back the changes made to the plan since it was begun.
      </p>
      <div v-else-if="restored" class="notice row ends">
        This is the unfinished draft that you left. <button @click="discard">Discard it</button>
      </div>
      <div v-else-if="discarded && !changed" class="notice row ends">
        Your draft was discarded. <button @click="bringBack">Bring it back</button>
      </div>
    </PlanForms>
  </div>
</template>
