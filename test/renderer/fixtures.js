// The real window, in an empty workspace: in Electron where its runtime is installed, otherwise in a browser.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, expect, test as base } from '@playwright/test';
import { installedBrowser } from '../../src/main/hosts/chromium/browsers.ts';
import { openInBrowser } from '../../src/main/hosts/chromium/window.ts';
import { installedElectron } from '../../src/main/hosts/electron/runtime.ts';
import { ROOT } from '../../src/main/resources.ts';
import { slowDown } from './slowness.js';

export async function launch() {
  const executablePath = installedElectron();
  if (executablePath) {
    // With a profile of its own, it is not taken for a second instance.
    const args = [ROOT, `--user-data-dir=${mkdtempSync(join(tmpdir(), 'dsmb-profile-'))}`];
    const application = await _electron.launch({ executablePath, args, env: process.env });
    return { host: 'Electron', application, page: await application.firstWindow(), close: () => application.close() };
  }
  const browser = installedBrowser();
  // With a cheap key derivation.
  const { page, closed, profile } = await openInBrowser(browser, { scryptCost: 16 });
  return { host: browser.name, page, profile, close: () => Promise.all([page.close(), closed]) };
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async workspace({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'dsmb-workspace-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
  async host({ workspace }, use) {
    process.env.DSMB_WORKSPACE = workspace;
    const host = await launch();
    if (process.env.EXPECTED_HOST) expect(host.host).toBe(process.env.EXPECTED_HOST);
    await use(host);
    await host.close();
  },
  async page({ host: { page } }, use) {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.setDefaultTimeout(20_000);
    if (process.env.LATE_REPLIES) await slowDown(page, Number(process.env.LATE_REPLIES));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export { expect };
