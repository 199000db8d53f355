// How a table of 100,000 rows scrolls, sorts and searches in the real window. It needs a display, or xvfb-run.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installedBrowser } from '../src/main/hosts/chromium/browsers.ts';
import { openInBrowser } from '../src/main/hosts/chromium/window.ts';
import { showLongTable } from '../test/renderer/long-table.js';
import { hardware, markdownTable, publish } from './support/report.js';

/** Runs in the window. Gives each action's times in milliseconds, up to the frame that shows it. */
async function measure() {
  const { document, requestAnimationFrame, Event } = globalThis;
  const drawn = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  async function times(count, act) {
    const taken = [];
    for (let turn = 0; turn < count; turn++) {
      const start = performance.now();
      act(turn);
      await drawn();
      taken.push(performance.now() - start);
    }
    return taken;
  }
  const [frame, search] = ['.framed', '[type=search]'].map((selector) => document.querySelector(selector));
  const sort = (column) => times(2, () => document.querySelectorAll('th button')[column].click());
  const type = (turn) => {
    search.value = 'site 17'.slice(0, turn + 1);
    search.dispatchEvent(new Event('input'));
  };
  return {
    'A frame with nothing to do': await times(100, () => undefined),
    'Scrolling, 100 pixels a frame': await times(300, () => (frame.scrollTop += 100)),
    'Dragging the scroll bar': await times(100, (turn) => (frame.scrollTop = (frame.scrollHeight * turn) / 100)),
    'Sorting by a figure': await sort(3),
    'Sorting by a term': await sort(2),
    'Sorting by 100,000 shuffled ids': await sort(0),
    'A keystroke in the search': await times(7, type),
  };
}

process.env.DSMB_WORKSPACE = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
const { page, closed } = await openInBrowser(installedBrowser());
try {
  await showLongTable(page, 100_000);
  const rows = Object.entries(await page.evaluate(measure)).map(([action, times]) => {
    const sorted = times.toSorted((a, b) => a - b);
    return [action, ...[0.5, 0.95, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0))];
  });
  publish(
    'measurements.md',
    'table-speed',
    `${markdownTable(['Action', 'Median (ms)', '95% within', 'Slowest'], rows)}\n\nOn ${hardware()}.`,
  );
} finally {
  await Promise.all([page.close(), closed]);
  rmSync(process.env.DSMB_WORKSPACE, { recursive: true });
}
