import { click, goTo } from './steps.js';

/** Shows a simulated table of this many rows in the real window, in place of the trail's. Row N has 7919 N mod `count` events. */
export async function showLongTable(page, count) {
  await click(page, /Open example: Interferon/);
  await page.evaluate((length) => {
    const terms = ['Headache', 'Nausea', 'Électrocardiogramme QT prolonged', 'Rash, '.repeat(14), 'Fatigue'];
    const rows = Array.from({ length }, (_, row) => [
      `S-${(row * 104_729) % length}`,
      `Site ${row % 211}`,
      terms[row % 97 === 0 ? 3 : row % 3],
      ((row * 7919) % length).toLocaleString('en'),
      `${((row % 1000) / 10).toFixed(1)}%`,
    ]);
    const columns = ['Subject', 'Site', 'Term', 'Events', 'Share'].map((title, place) => ({
      title,
      numeric: place > 2,
    }));
    const { dsmbCall } = window;
    const value = { entries: [], table: { type: 'table', caption: 'Simulated rows', columns, rows } };
    window.dsmbCall = (method, request) =>
      method === 'audit' ? Promise.resolve({ ok: true, value }) : dsmbCall(method, request);
  }, count);
  await goTo(page, 'Audit trail');
  await page.getByRole('cell', { name: 'S-0', exact: true }).waitFor();
}
