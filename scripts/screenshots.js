// xvfb-run node scripts/screenshots.js [FOLDER]: the manual's pictures, from the real window on the CGD example.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installedBrowser } from '../src/main/hosts/chromium/browsers.ts';
import { openInBrowser } from '../src/main/hosts/chromium/window.ts';
import { click, goTo, lockPlan, recommend, takeLook } from '../test/window/steps.js';

const PASSPHRASE = 'example passphrase';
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

await click(page, /Open example: Interferon/);
await lockPlan(page, PASSPHRASE);
for (const look of [1, 2]) {
  await goTo(page, /Prepare look/);
  await click(page, "Use the example's data");
  await click(page, 'Check the data');
  await page.getByRole('button', { name: /Take look/ }).scrollIntoViewIfNeeded();
  if (look === 1) await shoot('check');
  await takeLook(page, PASSPHRASE);
  if (look === 1) await recommend(page, 'Continue as planned', '', PASSPHRASE);
}
for (const tab of ['Tests', 'Bands']) {
  await page.getByRole('tab', { name: tab }).click();
  await shoot(tab.toLowerCase());
}
await Promise.all([page.close(), closed]);
rmSync(process.env.DSMB_WORKSPACE, { recursive: true });
