import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from './fixtures.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** No serious accessibility finding, and no sideways scrolling at either size. SCREENSHOTS names a folder for pictures. */
export async function inspectScreen(page, name) {
  for (const [width, height] of [
    [1920, 1080],
    [1280, 720],
  ]) {
    await page.setViewportSize({ width, height });
    const overflowing = () =>
      [...document.querySelectorAll('html, main, dialog[open]')].filter((box) => box.scrollWidth > box.clientWidth + 1)
        .length;
    await expect.poll(() => page.evaluate(overflowing), { message: `${name} at ${width}` }).toBe(0);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${width} ${name}.png`) });
  }
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'], preload: false }));
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect.soft(serious.map(({ id, nodes }) => `${name}: ${id}: ${nodes[0].html}`)).toEqual([]);
}
