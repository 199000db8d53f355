<script setup lang="ts">
// Signing in to a trial, or to a backup in order to restore it, or recovering with the key.
import { ref } from 'vue';
import type { Newcomer, TrialStatus } from '../../core/service/api.ts';
import FormDialog from '../components/FormDialog.vue';
import NewcomerFields from '../components/NewcomerFields.vue';
import { call } from '../desk.ts';

const { file } = defineProps<{ file: string }>();
const emit = defineEmits<{ opened: [status: TrialStatus]; close: [] }>();
const isBackup = file.endsWith('.dsmb-backup');
const [user, passphrase, recoveryKey, recovering] = [ref(''), ref(''), ref(''), ref(false)];
const statistician = ref<Newcomer>({ user: '', name: '', organisation: '', passphrase: '' });

async function open(): Promise<void> {
  if (recovering.value)
    emit('opened', await call('recover', { file, recoveryKey: recoveryKey.value, statistician: statistician.value }));
  else
    emit(
      'opened',
      await call(isBackup ? 'restore' : 'signIn', { file, user: user.value, passphrase: passphrase.value }),
    );
}
</script>

<template>
  <FormDialog
    :title="isBackup ? 'Restore a backup' : recovering ? 'Enrol with the recovery key' : 'Sign in'"
    :submit="isBackup ? 'Restore' : recovering ? 'Enrol' : 'Sign in'"
    :action="open"
    @close="emit('close')"
  >
    <p class="muted">{{ file }}</p>
    <p v-if="isBackup">
      This makes a new trial file beside the backup. Its trail will say that it was restored, and will lack whatever
      came after the backup.
    </p>
    <template v-if="recovering">
      <label class="field">Recovery key <input v-model="recoveryKey" required /></label>
      <NewcomerFields v-model="statistician" />
    </template>
    <template v-else>
      <label class="field">User name <input v-model="user" required /></label>
      <label class="field">Passphrase <input v-model="passphrase" type="password" required /></label>
      <div v-if="!isBackup">
        <button type="button" class="quiet" @click="recovering = true">Use the recovery key…</button>
      </div>
    </template>
  </FormDialog>
</template>
