<script setup lang="ts">
import { ref } from 'vue';
import type { TrialStatus } from '../../core/api.ts';
import FormDialog from '../components/FormDialog.vue';
import { call } from '../desk.ts';

const { file } = defineProps<{ file: string }>();
const emit = defineEmits<{ opened: [status: TrialStatus]; close: [] }>();
const [user, passphrase] = [ref(''), ref('')];

const signIn = async () =>
  emit('opened', await call('signIn', { file, user: user.value, passphrase: passphrase.value }));
</script>

<template>
  <FormDialog title="Sign in" submit="Sign in" :action="signIn" @close="emit('close')">
    <p class="muted">{{ file }}</p>
    <label class="field">User name <input v-model="user" required /></label>
    <label class="field">Passphrase <input v-model="passphrase" type="password" required /></label>
  </FormDialog>
</template>
