import { Chart, type ChartItem } from 'chart.js';
import { largest } from '../../core/numerics/arrays.ts';
import { chartConfiguration, chartHeight } from '../../core/present/charts/configuration.ts';
import type { ChartSpec } from '../../core/present/charts/spec.ts';
import { PdfCanvas } from './canvas.ts';
import { type Page, STYLES } from './page.ts';

/** Chart.js thinks in screen pixels, so charts are drawn at the window's font size and scaled down. */
const FONT_SIZE = 12;
const SCALE = 0.61;
const GAP = 10;
/** A chart gives up this much of its height rather than leave the foot of a page empty. */
const GIVE = 0.22;

function drawChart({ doc }: Page, spec: ChartSpec, x: number, y: number, width: number, height: number): void {
  const configuration = chartConfiguration(spec, FONT_SIZE);
  const { canvas } = new PdfCanvas(doc, Math.floor(width / SCALE), Math.floor(height / SCALE));
  doc.save().translate(x, y).scale(SCALE);
  const options = { ...configuration.options, responsive: false, devicePixelRatio: 1 };
  new Chart(canvas as unknown as ChartItem, { ...configuration, options }).destroy();
  doc.restore();
}

/** Panels go two to a row, and the caption stays with the last row. */
export function layFigure(page: Page, { caption, charts }: { caption: string; charts: ChartSpec[] }) {
  const { doc } = page;
  const across = charts.length > 1 ? 2 : 1;
  const width = (page.width - GAP * (across - 1)) / across;
  const height = Math.min(
    page.fullHeight - 90,
    SCALE * largest(charts.map((spec) => chartHeight(spec, width / SCALE, FONT_SIZE))),
  );
  const least = charts.some(({ rows, graph }) => rows ?? graph) ? height : (1 - GIVE) * height;
  const under = (first: number) => 5 + (first + across >= charts.length ? page.heightOf(caption, STYLES.small) : 0);
  return {
    opening: least + under(0),
    draw() {
      for (let first = 0; first < charts.length; first += across) {
        page.keep(least + under(first));
        const [top, own] = [doc.y, Math.max(least, Math.min(height, page.room - under(first)))];
        charts
          .slice(first, first + across)
          .forEach((spec, place) => drawChart(page, spec, page.left + place * (width + GAP), top, width, own));
        doc.y = top + own + 4;
      }
      page.write(caption, STYLES.small);
    },
  };
}
