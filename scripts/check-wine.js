// node scripts/check-wine.js: holds a whole meeting with the command on the Windows build of Node, under Wine, and then
// recomputes its trial on Linux. Wine is not Windows. On Debian: apt-get install wine wine64
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { nodePackage } from './node-package.js';
import { makeReady, ROOT } from './ready.js';

assert.equal(spawnSync('wine', ['--version']).status, 0, 'Wine is not installed.');
makeReady();
// Under Wine 8, Node 24 crashes as it starts, before it runs any script.
const node = nodePackage('win32', 'x64', '22.24.0');
const scratch = mkdtempSync(join(tmpdir(), 'dsmb-wine-'));
const PASSPHRASE = 'four quite unrelated words';
const env = {
  ...process.env,
  WINEPREFIX: join(scratch, 'prefix'),
  WINEDEBUG: '-all',
  // Without these, Wine would offer to download Mono and Gecko, and add to the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  DISPLAY: '',
  LC_ALL: 'C.UTF-8',
  DSMB_USER: 'statistician',
  DSMB_PASSPHRASE: PASSPHRASE,
  DSMB_NEW_PASSPHRASE: PASSPHRASE,
};
const drive = join(env.WINEPREFIX, 'drive_c');
const onDisk = (path) => join(drive, ...path.split('\\').slice(1));

/** Node cannot use Wine's view of a Unix pipe, so the streams are files. */
function streams(name) {
  const paths = ['out', 'err'].map((stream) => join(scratch, `${name}.${stream}`));
  return { paths, stdio: [openSync('/dev/null'), ...paths.map((path) => openSync(path, 'w'))] };
}

function wine(args, extra) {
  const { paths, stdio } = streams('command');
  const { status } = spawnSync('wine', args, {
    cwd: existsSync(drive) ? drive : scratch,
    env: { ...env, ...extra },
    stdio,
  });
  stdio.forEach((own) => closeSync(own));
  const [stdout, stderr] = paths.map((path) => readFileSync(path, 'utf8'));
  return { status, stdout, stderr };
}

const COMMAND = join(ROOT, 'dist', 'cli.js');
const attempt = (args, extra) => wine([node.program, `Z:${COMMAND}`, ...args, '--json'], extra);

function dsmb(args, extra) {
  const { status, stdout, stderr } = attempt(args, extra);
  assert.equal(status, 0, `dsmb ${args.join(' ')}\n${stderr}`);
  console.log(`Under Wine: ${args[0]}`);
  return JSON.parse(stdout);
}

function refused(args, why) {
  const { status, stderr } = attempt(args);
  assert.match(stderr, why);
  assert.equal(status, 2);
  console.log(`Under Wine, refused: ${why.source}`);
}

/** Another program has the file open, and shares it with none. */
async function whileOpen(path, work) {
  const { paths, stdio } = streams('holder');
  const release = 'C:\\release';
  const script = `fs.openSync(process.argv[1], 0x10000000); console.log('held');
    setInterval(() => fs.existsSync(process.argv[2]) && process.exit(), 100); setTimeout(process.exit, 120000);`;
  const ended = once(spawn('wine', [node.program, '-e', script, path, release], { env, stdio }), 'exit');
  try {
    for (let tries = 0; readFileSync(paths[0], 'utf8') === ''; tries++) {
      assert.ok(tries < 300, readFileSync(paths[1], 'utf8'));
      await wait(200);
    }
    work();
  } finally {
    writeFileSync(onDisk(release), '');
    await ended;
  }
}

try {
  wine(['wineboot', '--init']);
  // Wine 8 calls itself Windows 7, which Node refuses.
  wine(['winecfg', '-v', 'win10']);

  const folder = [
    'C:',
    'Trials',
    'Étude [1]',
    ...Array(5).fill('A folder with one of those long names that shared drives have'),
  ].join('\\');
  assert.ok(folder.length > 260);
  const [trial, report, signed] = ['試験.dsmb', 'look 1.pdf', 'look 1 signed.pdf'].map((name) => `${folder}\\${name}`);
  mkdirSync(onDisk(folder), { recursive: true });
  const data = join(drive, 'data');
  cpSync(join(ROOT, 'examples', 'cgd'), data, { recursive: true });
  // As Excel saves them there: CRLF, and windows-1252, in which these two bytes are ’ and š.
  const subjects = readFileSync(join(data, 'subjects.csv'), 'utf8');
  assert.ok(subjects.includes(',204,"'));
  writeFileSync(
    join(data, 'subjects.csv'),
    subjects.replace(/\r?\n/g, '\r\n').replaceAll(',204,"', ',L\x92Ko\x9aice,"'),
    'latin1',
  );

  const plan = ['--plan', 'data\\plan.json'];
  const transfer = ['--cutoff', '1989-04-30', 'data\\*.CSV'];
  const [look, chair] = [['--look', '1'], { DSMB_USER: 'chair' }];
  refused(['init', `${folder}\\Phase 2: why?.dsmb`, ...plan], /does not allow : or \?/);
  refused(['init', `${folder}\\aux.dsmb`, ...plan], /for a device/);
  dsmb(['init', trial, ...plan]);
  dsmb(['enrol', trial, 'chair', '--role', 'board-member', '--chair']);
  dsmb(['lock', trial]);
  dsmb(['check', trial, ...transfer]);
  const { tests } = dsmb(['look', trial, ...transfer]);
  // R's survdiff (reference case "cgd").
  assert.equal(tests[0].z.toFixed(3), '2.511');
  dsmb(['minutes', trial, ...look, '--text', 'The board met.']);
  dsmb(['decide', trial, ...look, '--recommend', 'continue', '--reason', 'The bands exclude zero only briefly.']);
  dsmb(['report', trial, ...look, '--out', report]);
  const exported = readFileSync(onDisk(report));
  await whileOpen(report, () => refused(['report', trial, ...look, '--out', report], /open in another program/));
  assert.deepEqual(readFileSync(onDisk(report)), exported);
  assert.equal(dsmb(['audit', trial, '--action', 'closed-report-exported']).length, 1);
  dsmb(['report', trial, ...look, '--out', report]);
  dsmb(['countersign', trial, report, '--out', signed], chair);
  dsmb(['letter', trial, ...look, '--out', `${folder}\\letter.pdf`], chair);
  dsmb(['restore', dsmb(['backup', trial]).file]);
  const archive = onDisk(dsmb(['archive', trial]).folder);
  assert.match(readFileSync(join(archive, 'meetings', 'look 1 version 1', 'snapshot.json'), 'utf8'), /L’Košice/);
  assert.equal(dsmb(['validate', '--out', `${folder}\\validation.pdf`]).passed, true);
  assert.deepEqual(
    readdirSync(onDisk(folder)).filter((name) => /partial|journal/.test(name)),
    [],
  );

  const carried = join(scratch, 'carried.dsmb');
  cpSync(onDisk(trial), carried);
  const verify = [join(ROOT, 'bin', 'dsmb.js'), 'verify', carried, '--recompute', '--against', onDisk(signed)];
  assert.equal(spawnSync(process.execPath, verify, { env, stdio: 'inherit' }).status, 0);
  console.log(
    `Node ${node.version} for Windows, under ${wine(['--version']).stdout.trim()}: all passed, and Linux recomputed the trial.`,
  );
} finally {
  spawnSync('wineserver', ['--kill'], { env });
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
