<script setup lang="ts">
const model = defineModel<boolean>({ required: true });
</script>

<template>
  <label class="check-box">
    <input v-model="model" type="checkbox" />
    <span><slot /></span>
  </label>
</template>

<style scoped>
.check-box {
  display: flex;
  gap: var(--space-2);
}

input {
  flex: none;
  width: 15px;
  height: 15px;
  margin: 2px 0 0;
}
</style>
