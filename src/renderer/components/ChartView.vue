<script setup lang="ts">
import { Chart } from 'chart.js';
import { onMounted, onUnmounted, useTemplateRef, watch } from 'vue';
import { chartConfiguration, chartHeight } from '../../core/charts/configuration.ts';
import type { ChartSpec } from '../../core/charts/spec.ts';

const { spec, fontSize = 12 } = defineProps<{ spec: ChartSpec; fontSize?: number }>();
const frame = useTemplateRef('frame');
const canvas = useTemplateRef('canvas');
let chart: { destroy(): void } | undefined;

function draw(): void {
  chart?.destroy();
  if (!frame.value || !canvas.value) return;
  frame.value.style.height = `${chartHeight(spec, frame.value.clientWidth, fontSize)}px`;
  chart = new Chart(canvas.value, chartConfiguration(spec, fontSize));
}

onMounted(draw);
watch(() => [spec, fontSize], draw);
onUnmounted(() => chart?.destroy());
</script>

<template>
  <div ref="frame" class="frame"><canvas ref="canvas" role="img" :aria-label="spec.description" /></div>
</template>

<style scoped>
.frame {
  position: relative;
  min-width: 0;
}
</style>
