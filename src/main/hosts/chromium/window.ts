// The window in an installed browser, driven over a pipe: assets by interception, calls by a binding.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { assetAt, WINDOW_SIZE } from '../assets.ts';
import { DeskThread, type Settings } from '../desk-thread.ts';
import type { Browser } from './browsers.ts';
import { readChosen } from './chosen-files.ts';
import { showInFileManager } from './file-manager.ts';

/** A reserved name that no resolver answers. */
const ORIGIN = 'https://desk.invalid';
const isOurs = (url: string) => url.startsWith(`${ORIGIN}/`);

const PREFERENCES = {
  credentials_enable_service: false,
  autofill: { profile_enabled: false, credit_card_enabled: false },
  browser: { enable_spellchecking: false },
  spellcheck: { dictionaries: [], dictionary: '' },
  translate: { enabled: false },
};

function newProfile(): string {
  const profile = mkdtempSync(join(tmpdir(), 'dsmb-profile-'));
  mkdirSync(join(profile, 'Default'));
  writeFileSync(join(profile, 'Default', 'Preferences'), JSON.stringify(PREFERENCES));
  return profile;
}

export interface OpenWindow {
  page: Page;
  profile: string;
  /** Settles when the window has gone and its profile has been removed. */
  closed: Promise<void>;
}

export async function openInBrowser(
  browser: Browser,
  settings?: Pick<Settings, 'trial' | 'scryptCost'>,
): Promise<OpenWindow> {
  const desk = new DeskThread({
    host: browser.name,
    interactive: true,
    desktop: { show: showInFileManager },
    ...settings,
  });
  const profile = newProfile();
  const removeProfile = () => rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  process.once('exit', removeProfile);
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: browser.path,
    headless: false,
    viewport: null,
    // Chromium will not sandbox itself for the superuser.
    chromiumSandbox: process.getuid?.() !== 0,
    acceptDownloads: false,
    serviceWorkers: 'block',
    ignoreDefaultArgs: ['--enable-automation', 'about:blank'],
    args: [
      '--app=data:text/html,<title>DSMB Desk</title>',
      `--window-size=${WINDOW_SIZE.width},${WINDOW_SIZE.height}`,
      // With a caret, a name fails before the browser even probes for a route.
      '--host-resolver-rules=MAP * ^NOTFOUND',
      '--no-proxy-server',
      '--disable-quic',
      // Hides the bar that lists unusual flags.
      '--test-type',
    ],
  });
  const page = context.pages().at(0) ?? (await context.waitForEvent('page'));
  const closed = new Promise((resolve) => page.once('close', resolve)).then(async () => {
    // The browser may have gone with its last window already.
    await Promise.all([desk.close(), context.close().catch(() => undefined)]);
    removeProfile();
    process.off('exit', removeProfile);
  });
  context.on('page', (other) => void other.close());
  await context.route('**/*', (route) => {
    const url = route.request().url();
    return isOurs(url) ? route.fulfill(assetAt(new URL(url).pathname)) : route.abort();
  });
  const expose = <Values extends unknown[]>(name: string, answer: (...values: Values) => unknown) =>
    page.exposeBinding(name, ({ frame }, ...values) => {
      if (frame !== page.mainFrame() || !isOurs(frame.url())) throw new Error('The sender is not the window.');
      return answer(...(values as Values));
    });
  await expose('dsmbCall', desk.bridge);
  await expose('dsmbReadChosen', (id: number) => readChosen(page, desk.bridge, id));
  await page.goto(`${ORIGIN}/index.html`);
  return { page, profile, closed };
}
