<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue';
import { MEANINGS } from '../../core/present/common/meanings.ts';
import { type Role, ROLE_NAMES } from '../../core/rules/roles.ts';
import type { Newcomer, Responses, Upload } from '../../core/service/api.ts';
import BlockList from '../components/BlockList.vue';
import ErrorNotice from '../components/ErrorNotice.vue';
import FileDrop from '../components/FileDrop.vue';
import NewcomerFields from '../components/NewcomerFields.vue';
import NewPassphrase from '../components/NewPassphrase.vue';
import SignDialog from '../components/SignDialog.vue';
import { call, useWork } from '../desk.ts';
import { holderOf, unstored } from '../recovery-keys.ts';
import { useTrial } from '../trial.ts';

const nobody = (): Newcomer => ({ user: '', name: '', organisation: '', passphrase: '' });

const { status, can, news } = useTrial();
const people = shallowRef<Responses['users']>();
const dialog = ref<'enrol' | 'revoke' | 'keys' | 'passphrase' | 'certificate'>();
const [newcomer, role, chair, leaver, secret] = [
  ref(nobody()),
  ref<Role>('board-member'),
  ref(false),
  ref(''),
  ref(''),
];
const certificate = shallowRef<Upload>();
const selfSigned = ref(false);
const { error, runInTurn } = useWork();
const others = computed(
  () => people.value?.users.filter(({ user, revoked }) => !revoked && user !== status.value.user.user) ?? [],
);

/** Also forgets whatever was typed. */
function reset(): Promise<void> {
  [dialog.value, newcomer.value, secret.value, certificate.value] = [undefined, nobody(), '', undefined];
  selfSigned.value = false;
  return runInTurn(async () => (people.value = await call('users', {})));
}

const enrol = (passphrase: string) =>
  call('enrol', {
    newcomer: newcomer.value,
    role: role.value,
    chair: chair.value && role.value === 'board-member',
    passphrase,
  });

async function showNewKey(change: Promise<{ recoveryKey: string }>): Promise<void> {
  unstored.set(holderOf(status.value), (await change).recoveryKey);
  news.value = {
    text: 'The keys have been replaced, and the old recovery key no longer opens this file. Make a new backup: earlier ones keep the old keys and users.',
  };
}

const revoke = (passphrase: string) => showNewKey(call('revoke', { user: leaver.value, passphrase }));
const replaceKeys = (passphrase: string) => showNewKey(call('replaceKeys', { passphrase }));

async function changePassphrase(passphrase: string): Promise<void> {
  await call('changePassphrase', { newPassphrase: secret.value, passphrase });
  news.value = { text: 'Your passphrase has been changed.' };
}

async function changeCertificate(passphrase: string): Promise<null> {
  if (selfSigned.value) return call('makeCertificate', { passphrase });
  if (!certificate.value) throw new Error('Choose the certificate file.');
  return call('importCertificate', { certificate: certificate.value, password: secret.value, passphrase });
}

onMounted(reset);
</script>

<template>
  <header class="row ends">
    <div>
      <h1>People</h1>
      <p class="muted">Give your certificate's fingerprint to those who will check your reports.</p>
    </div>
    <div class="row">
      <button @click="dialog = 'passphrase'">Change my passphrase…</button>
      <button @click="dialog = 'certificate'">Change my certificate…</button>
      <button v-if="can('keys-replaced')" @click="dialog = 'keys'">Replace the keys…</button>
      <button v-if="can('user-revoked')" :disabled="others.length === 0" @click="dialog = 'revoke'">Revoke…</button>
      <button v-if="can('user-enrolled')" class="primary" @click="dialog = 'enrol'">Enrol…</button>
    </div>
  </header>
  <ErrorNotice :message="error" />
  <p v-if="people?.warning" class="notice alert">{{ people.warning }}</p>
  <BlockList v-if="people" :blocks="[people.table]" />
  <SignDialog
    v-if="dialog === 'enrol'"
    title="Enrol a user"
    submit="Sign and enrol"
    :meaning="MEANINGS.people"
    :action="enrol"
    @close="reset"
  >
    <div class="columns">
      <label class="field"
        >Role
        <select v-model="role">
          <option v-for="(label, value) in ROLE_NAMES" :key="value" :value>{{ label }}</option>
        </select></label
      >
      <label v-if="role === 'board-member'" class="choice beside"
        ><input v-model="chair" type="checkbox" />Chair of the board</label
      >
    </div>
    <h3>The new user fills this in themselves</h3>
    <NewcomerFields v-model="newcomer" />
  </SignDialog>
  <SignDialog
    v-if="dialog === 'revoke'"
    title="Revoke a user"
    submit="Sign and revoke"
    :meaning="MEANINGS.people"
    :action="revoke"
    @close="reset"
  >
    <p>
      Nothing written from now on can be read with their keys, though copies already made still open. Their entries and
      signatures stay.
    </p>
    <p>The recovery key is replaced too. Be ready to store the new one, which is shown once.</p>
    <label class="field"
      >User
      <select v-model="leaver" required>
        <option v-for="{ user, name } in others" :key="user" :value="user">{{ name }} ({{ user }})</option>
      </select></label
    >
  </SignDialog>
  <SignDialog
    v-if="dialog === 'keys'"
    title="Replace the keys"
    submit="Sign and replace"
    :meaning="MEANINGS.people"
    :action="replaceKeys"
    @close="reset"
  >
    <p>
      Do this if the recovery key is lost or has been seen. Later records get a new data key, and every user keeps their
      access and passphrase.
    </p>
    <p>Be ready to store the new recovery key, which is shown once.</p>
  </SignDialog>
  <SignDialog
    v-if="dialog === 'passphrase'"
    title="Change my passphrase"
    submit="Change it"
    :meaning="MEANINGS.own"
    :action="changePassphrase"
    @close="reset"
  >
    <NewPassphrase v-model="secret" />
  </SignDialog>
  <SignDialog
    v-if="dialog === 'certificate'"
    title="Change my certificate"
    :submit="selfSigned ? 'Make it' : 'Import it'"
    :meaning="MEANINGS.own"
    :action="changeCertificate"
    @close="reset"
  >
    <fieldset class="columns" aria-label="Certificate">
      <label class="choice"
        ><input v-model="selfSigned" type="radio" name="certificate" :value="false" />My institution's</label
      >
      <label class="choice"
        ><input v-model="selfSigned" type="radio" name="certificate" :value="true" />A new self-signed one</label
      >
    </fieldset>
    <FileDrop
      v-if="!selfSigned"
      :label="certificate?.file ?? 'Drop your PKCS #12 file here, or click to choose it'"
      accept=".p12,.pfx"
      @chosen="certificate = $event[0]"
    />
    <label v-if="!selfSigned" class="field">The file's password <input v-model="secret" type="password" /></label>
  </SignDialog>
</template>

<style scoped>
.beside {
  align-self: end;
  padding-bottom: 0.45rem;
}
</style>
