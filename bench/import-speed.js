// node bench/import-speed.js [--only csv,zip | --write]: the time and memory of `dsmb check` on a large simulated transfer.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { Desk } from '../src/main/trial/desk.ts';
import { datasetJson, datasetNdjson } from '../test/support/dataset-json.js';
import { smallPlan } from '../test/support/plans.js';
import { seeded } from '../test/support/random.js';
import { dataSetFile } from '../test/support/sas-data-set.js';
import { day } from '../test/support/tables.js';
import { transportFile } from '../test/support/transport.js';
import { editedWorkbook, SHEET } from '../test/support/workbook.js';
import { hardware, markdownTable, publish, timed } from './support/report.js';

const VISITS = 20;

const WRITERS = {
  csv: ({ columns, rows }) => [columns, ...rows].map((cells) => `${cells.join(',')}\n`).join(''),
  xpt: (table) => transportFile({ DATA: table }),
  sas7bdat: (table) => dataSetFile(table, { pageSize: 65_536 }),
  // Padded, as text is in the data sets that are worth compressing.
  'sas7bdat compressed': (table) =>
    dataSetFile({ ...table, lengths: { id: 100 } }, { pageSize: 65_536, compression: 'char' }),
  json: datasetJson,
  ndjson: datasetNdjson,
  'zip of csv': (table, name) => zipSync({ [`${name}.csv`]: Buffer.from(WRITERS.csv(table)) }, { level: 1 }),
  xlsx: ({ columns, rows }) =>
    write(utils.book_new(utils.aoa_to_sheet([columns, ...rows], { dense: true })), {
      type: 'buffer',
      compression: true,
    }),
  // The second column, as Excel stores a formula with its value.
  'xlsx with formulas': ({ columns, rows }) =>
    editedWorkbook([columns, ...rows], {
      [SHEET]: (xml) => xml.replace(/<c r="B(\d+)"[^>]*>/g, '$&<f>IF(A$1="","",Z$1)</f>'),
    }),
};

function writeTransfer(folder, subjects, format) {
  const random = seeded(1);
  const people = Array.from({ length: subjects }, (_, index) => ({
    id: `SITE-${index % 90}-${index}`,
    entry: Math.floor(500 * random.uniform()),
  }));
  const visitsOf = ({ id, entry }) =>
    Array.from({ length: VISITS }, (_, visit) => [
      id,
      14 * visit,
      Number(random.normal().toFixed(2)),
      day(entry + 14 * visit),
    ]);
  const tables = {
    subjects: {
      columns: ['id', 'arm', 'entry', 'time', 'event'],
      rows: people.map(({ id, entry }, index) => [id, 'CT'[index % 2], day(entry), 1 + (index % 300), index % 3]),
    },
    markers: { columns: ['id', 'visit', 'value', 'date'], rows: people.flatMap(visitsOf) },
  };
  return Object.entries(tables).map(([name, table]) => {
    const path = join(folder, `${name}.${format.split(' ')[0]}`);
    writeFileSync(path, WRITERS[format](table, name));
    return path;
  });
}

/** In a process of its own. The longest gap between ticks of a timer is how long the service's thread was held. */
async function measure(folder, paths) {
  const { call } = new Desk({ host: 'a benchmark', interactive: false, scryptCost: 16 });
  const plan = { file: 'plan.json', bytes: Buffer.from(JSON.stringify(smallPlan({}, ['death', 'marker']))) };
  await call('createTrial', {
    file: join(folder, `${process.pid}.dsmb`),
    plan,
    statistician: { user: 'statistician', passphrase: 'for a benchmark' },
  });
  const files = paths.map((path) => ({ file: basename(path), bytes: readFileSync(path) }));
  let [last, held] = [performance.now(), 0];
  const timer = setInterval(() => ([held, last] = [Math.max(held, performance.now() - last), performance.now()]), 5);
  const before = process.cpuUsage();
  const { seconds, value } = await timed(() => call('check', { cutoff: day(900), files }), 1);
  const { user, system } = process.cpuUsage(before);
  clearInterval(timer);
  console.log(
    JSON.stringify({
      seconds,
      processor: (user + system) / 1e6,
      held,
      rows: value.check.endpoints[1].measurements,
      megabytes: process.resourceUsage().maxRSS / 1024,
    }),
  );
}

const inChild = (...args) =>
  JSON.parse(execFileSync(process.execPath, [import.meta.filename, ...args], { encoding: 'utf8' }));

const [mode, folder, ...rest] = process.argv.slice(2);
if (mode === '--make') console.log(JSON.stringify(writeTransfer(folder, Number(rest[0]), rest[1])));
else if (mode === '--time') await measure(folder, rest);
else {
  const scratch = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
  if (mode === '--only' && rest.length > 0) throw new Error('--only would write a table with rows missing.');
  const isChosen = (format) => mode !== '--only' || folder.split(',').includes(format.split(' ')[0]);
  const lines = Object.keys(WRITERS)
    .filter(isChosen)
    .flatMap((format) =>
      [5000, 50_000].map((subjects) => {
        const paths = inChild('--make', scratch, subjects, format);
        const { seconds, processor, held, rows, megabytes } = inChild('--time', scratch, ...paths);
        const counts = [subjects, rows].map((count) => count.toLocaleString('en-US'));
        return [
          format,
          ...counts,
          `${(statSync(paths[1]).size / 1e6).toFixed(0)} MB`,
          `${seconds.toFixed(1)} s`,
          `${processor.toFixed(1)} s`,
          `${megabytes.toFixed(0)} MB`,
          `${held.toFixed(0)} ms`,
        ];
      }),
    );
  rmSync(scratch, { recursive: true });
  publish(
    'measurements.md',
    'import-speed',
    `${markdownTable(['Format', 'Subjects', 'Visit rows', 'File', 'Time', 'CPU time', 'Peak memory', 'Service held'], lines)}\n\nOn ${hardware()}, with a load average of ${loadavg()[1].toFixed(1)}. CPU time is that of all threads.`,
  );
}
