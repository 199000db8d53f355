// xvfb-run node scripts/screenshots.js [FOLDER]: the manual's pictures, from the real window on the CGD example.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installedBrowser } from '../src/main/hosts/chromium/browsers.ts';
import { openInBrowser } from '../src/main/hosts/chromium/window.ts';
import { enter } from '../test/renderer/forms.js';
import {
  click,
  EXAMPLE_PASSPHRASE,
  lookAtExample,
  openExample,
  PAST_THE_BANDS,
  recommend,
} from '../test/renderer/steps.js';

const folder = process.argv[2] ?? 'docs/images';
mkdirSync(folder, { recursive: true });
process.env.DSMB_WORKSPACE = mkdtempSync(join(tmpdir(), 'trials-'));
const { page, closed } = await openInBrowser(installedBrowser());
await page.setViewportSize({ width: 1280, height: 720 });

async function shoot(name) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(300);
  await page.screenshot({ path: join(folder, `${name}.png`) });
}

await click(page, 'New trial');
await click(page, /build the plan/i);
await click(page, /^Oncology/);
await enter(page, { 'Trial id': 'EXAMPLE', Title: 'An example', 'Hazard ratio the trial is powered for': '0.7' });
await page.getByRole('table').waitFor();
await page.getByRole('heading', { level: 1 }).scrollIntoViewIfNeeded();
await shoot('editor');
await click(page, 'Cancel');

await openExample(page, /Open example: Interferon/);
for (const look of [1, 2]) {
  await lookAtExample(
    page,
    () =>
      look === 1 &&
      page
        .getByRole('button', { name: /Take look/ })
        .scrollIntoViewIfNeeded()
        .then(() => shoot('check')),
  );
  if (look === 1) await recommend(page, 'Continue as planned', PAST_THE_BANDS, EXAMPLE_PASSPHRASE);
}
await page.getByRole('heading', { level: 1 }).scrollIntoViewIfNeeded();
await shoot('summary');
await page.getByRole('tab', { name: 'First serious infection' }).click();
for (const [name, heading] of Object.entries({ tests: /^Time to first/, bands: /minus Placebo$/ })) {
  await page.getByRole('heading', { name: heading }).evaluate((own) => own.scrollIntoView());
  await shoot(name);
}
await Promise.all([page.close(), closed]);
rmSync(process.env.DSMB_WORKSPACE, { recursive: true });
