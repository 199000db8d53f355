// npm test: lint, types, unit tests, and the real window.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { inCheckout, makeReady, run } from './ready.js';

const isLinux = process.platform === 'linux';
const onPath = (program) => spawnSync(process.platform === 'win32' ? 'where' : 'which', [program]).status === 0;

/** Debian packages, each with the programs that would make it needless. */
const NEEDS = {
  'poppler-utils': ['pdfsig'],
  openssl: ['openssl'],
  ...(isLinux && {
    chromium: ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'],
    xvfb: ['xvfb-run'],
    xauth: ['xauth'],
    strace: ['strace'],
  }),
};

function installSystemPackages() {
  const missing = Object.keys(NEEDS).filter((name) => !NEEDS[name].some(onPath));
  if (missing.length === 0) return;
  const sudo = process.getuid?.() === 0 ? '' : 'sudo -n ';
  const apt = `${sudo}env DEBIAN_FRONTEND=noninteractive apt-get -q`;
  const allowed = onPath('apt-get') && run(`${sudo}true`, { stdio: 'ignore' }) === 0;
  if (allowed && run(`${apt} update && ${apt} install -y --no-install-recommends ${missing.join(' ')}`) === 0) return;
  console.error(`The tests need ${missing.join(', ')}. On Debian: sudo apt-get install ${missing.join(' ')}`);
  process.exit(1);
}

installSystemPackages();
makeReady();
/** Xvfb's own pointer rests at the centre, which must lie beyond the widest window: over a scroll bar it steals clicks. */
const ON_A_DISPLAY = isLinux ? 'xvfb-run -a -s "-screen 0 4200x1200x24" ' : '';
/** The steps of one line run side by side. */
const STEPS = [
  ['eslint --max-warnings 0 .', 'prettier --check --log-level warn . && vue-tsc'],
  ['vitest run'],
  [`${ON_A_DISPLAY}playwright test`],
];
for (const together of STEPS) {
  console.log(`\n> ${together.join('\n> ')}`);
  const ends = await Promise.all(together.map((step) => once(spawn(step, inCheckout()), 'exit')));
  if (ends.some(([status]) => status !== 0)) process.exit(1);
}
