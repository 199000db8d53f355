<script setup lang="ts">
import { Chart } from 'chart.js';
import { inject, onMounted, onUnmounted, useTemplateRef, watch } from 'vue';
import { chartConfiguration, chartHeight, fittingFont } from '../../core/present/charts/configuration.ts';
import type { ChartSpec } from '../../core/present/charts/spec.ts';
import { EXPORTER } from '../exporter.ts';

/** With `fill`, the chart takes the height that it is given. */
const { spec, fontSize = 12, fill } = defineProps<{ spec: ChartSpec; fontSize?: number; fill?: boolean }>();
const exporter = inject(EXPORTER, undefined);
const frame = useTemplateRef('frame');
const canvas = useTemplateRef('canvas');
let chart: { destroy(): void } | undefined;

function draw(): void {
  chart?.destroy();
  if (!frame.value || !canvas.value) return;
  frame.value.style.height = fill ? '100%' : `${chartHeight(spec, frame.value.clientWidth, fontSize)}px`;
  const { clientWidth, clientHeight } = frame.value;
  const size = fill && clientHeight > 0 ? fittingFont(spec, clientWidth, clientHeight, fontSize) : fontSize;
  chart = new Chart(canvas.value, chartConfiguration(spec, size));
}

/** Drawn afresh at a size for print, on white. */
async function save(): Promise<void> {
  const [width, size] = [1800, 24];
  const image = new OffscreenCanvas(width, chartHeight(spec, width, size));
  const configuration = chartConfiguration(spec, size);
  const own = new Chart(image as unknown as HTMLCanvasElement, {
    ...configuration,
    options: { ...configuration.options, responsive: false, devicePixelRatio: 1 },
  });
  const context = Object.assign(own.ctx, { globalCompositeOperation: 'destination-over', fillStyle: 'white' });
  context.fillRect(0, 0, image.width, image.height);
  const png = new Uint8Array(await (await image.convertToBlob()).arrayBuffer());
  own.destroy();
  await exporter?.chart(png);
}

onMounted(draw);
watch(() => [spec, fontSize], draw);
onUnmounted(() => chart?.destroy());
</script>

<template>
  <div ref="frame" class="frame">
    <canvas ref="canvas" role="img" :aria-label="spec.description" />
    <button
      v-if="exporter && !fill"
      type="button"
      class="quiet small"
      :class="{ titled: spec.title }"
      :aria-label="`Save as PNG: ${spec.title || spec.description}`"
      @click="save"
    >
      PNG
    </button>
  </div>
</template>

<style scoped>
.frame {
  position: relative;
  min-width: 0;
}
button {
  position: absolute;
  top: -1.4rem;
  right: 0;
}
button.titled {
  top: -0.35rem;
  right: 0.5rem;
}
</style>
