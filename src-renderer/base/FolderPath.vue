<script setup lang="ts">
defineProps<{ text: string }>();
</script>

<template>
  <span class="path truncate" :title="text"
    ><bdi dir="ltr">{{ text }}</bdi></span
  >
</template>

<style scoped>
/* The end of a path says the most, so it is the start that gives way. */
.path {
  display: block;
  direction: rtl;
  text-align: left;
}
</style>
