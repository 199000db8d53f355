<script setup lang="ts">
// What a choice does to the false-positive rate, before it is signed.
defineProps<{ warnings: string[] }>();
const statement = defineModel<string>({ required: true });
</script>

<template>
  <template v-if="warnings.length > 0">
    <p v-for="warning in warnings" :key="warning" class="notice alert">{{ warning }}</p>
    <label class="field"
      >If people blind to the results decided this, say who and when (optional; signed, and printed with the warning)
      <textarea v-model="statement" rows="2" />
    </label>
  </template>
</template>
