<template>
  <p class="banner"><strong>REHEARSAL</strong> The arms are dummies. No figure here compares the treatments.</p>
</template>

<style scoped>
.banner {
  padding: 0.45em 0.9em;
  background: var(--warning);
  color: white;
}
strong {
  margin-right: 0.8em;
  font-size: 1.2em;
  letter-spacing: 0.08em;
}
</style>
