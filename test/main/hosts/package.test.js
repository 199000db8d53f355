// electron-builder packages the application around a placeholder for Electron; its files alone must then do a meeting.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../../src/main/resources.ts';
import { pdfText, signatureVerdicts } from '../../support/pdf.js';
import { FIVE_LOOKS } from '../../support/simulated.js';

/** The marker by which Electron's fuses are found, their version and number, and then each one switched on. */
const FUSE_WIRE = `dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09${'1'.repeat(9)}`;

describe.runIf(process.platform === 'linux')('the packaged application', () => {
  let folder, unpacked, application;
  const dsmb = (...args) =>
    spawnSync(process.execPath, [join(application, 'dist', 'cli.js'), ...args], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1 << 26,
    });

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'dsmb-package-'));
    const runtime = join(folder, 'runtime');
    mkdirSync(join(runtime, 'resources'), { recursive: true });
    writeFileSync(join(runtime, 'electron'), FUSE_WIRE);
    writeFileSync(join(runtime, 'LICENSES.chromium.html'), 'A placeholder');
    const builder = join(ROOT, 'node_modules', 'electron-builder', 'cli.js');
    execFileSync(
      process.execPath,
      [builder, '--linux', 'dir', `-c.electronDist=${runtime}`, `-c.directories.output=${folder}`],
      { cwd: ROOT },
    );
    unpacked = join(folder, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
    // Under this name, the product looks for its workers in app.asar.unpacked, as it does in Electron.
    application = join(unpacked, 'resources', 'app.asar');
    extractAll(application, `${application}.files`);
    renameSync(application, `${application}.packed`);
    renameSync(`${application}.files`, application);
    return () => rmSync(folder, { recursive: true });
  });

  test('has its fuses set', async () => {
    const wire = await getCurrentFuseWire(join(unpacked, 'dsmb-desk'));
    const states = [
      'RunAsNode',
      'EnableNodeOptionsEnvironmentVariable',
      'EnableNodeCliInspectArguments',
      'OnlyLoadAppFromAsar',
    ].map((name) => String.fromCharCode(wire[FuseV1Options[name]]));
    expect(states).toEqual(['0', '0', '0', '1']);
  });

  test('has a dsmb command that works through a link, on a Node of its own, and opens the application', () => {
    const link = join(folder, 'dsmb');
    symlinkSync(join(unpacked, 'resources', 'bin', 'dsmb'), link);
    const env = {
      PATH: process.env.PATH,
      DISPLAY: ':0',
      NODE_OPTIONS: '--jitless',
      DSMB_USER: 'statistician',
      DSMB_PASSPHRASE: 'four quite unrelated words',
    };
    const installed = (...args) => spawnSync(link, args, { cwd: folder, env, encoding: 'utf8', maxBuffer: 1 << 26 });
    const trial = join(folder, 'a trial.dsmb');
    const { status, stderr } = installed('init', trial, '--plan', join(ROOT, 'examples', 'cgd', 'plan.json'));
    expect(status, stderr).toBe(0);
    const checked = installed('check', trial, '--cutoff', '1989-04-30', join(ROOT, 'examples', 'cgd', '*.csv'));
    expect(checked.status, checked.stderr).toBe(0);
    expect(installed('lock', 'none.dsmb').status).toBe(2);
    const executable = join(unpacked, 'dsmb-desk');
    renameSync(executable, `${executable}.fused`);
    writeFileSync(executable, '#!/bin/sh\necho "$@"', { mode: 0o755 });
    expect(installed('open', trial).stdout.replace('--no-sandbox ', '')).toBe(`${trial}\n`);
    renameSync(`${executable}.fused`, executable);
  });

  test('has a notice for every package in it, and for its runtimes', () => {
    const text = (name) => readFileSync(join(unpacked, 'resources', name), 'utf8');
    const notices = text('NOTICES.txt');
    const shipped = globSync('**/node_modules/{[!@]*,@*/*}/package.json', { cwd: application }).map((path) =>
      JSON.parse(readFileSync(join(application, path), 'utf8')),
    );
    expect(shipped.map(({ name }) => name)).toContain('pako');
    expect(
      shipped.map(({ name, version }) => `${name} ${version}`).filter((own) => !notices.includes(`\n${own}\n`)),
    ).toEqual([]);
    expect(text('LICENSE.node.txt')).toContain('Node.js is licensed for use as follows');
    expect(text('LICENSES.chromium.html')).toBe('A placeholder');
  });

  test('takes looks and signs reports, and holds the window', () => {
    const { stdout, stderr } = dsmb('demo', '--json');
    expect(stdout, stderr).not.toBe('');
    const { looks, reports } = JSON.parse(stdout);
    // R's survdiff (reference case "cgd").
    expect(looks[1].tests[0].z).toBeCloseTo(2.94085873, 6);
    expect(signatureVerdicts(reports[2])).toEqual(['Signature is Valid.']);
    expect(pdfText(reports[2])).toContain('Hybrid resampling (direct), at look 2');
    for (const file of ['electron.js', 'preload.cjs', 'renderer/index.html', 'renderer/images/bands.png'])
      expect(existsSync(join(application, 'dist', file)), file).toBe(true);
  });

  test('simulates on the worker for plain trials', () => {
    const file = join(folder, 'scenario.json');
    writeFileSync(file, JSON.stringify(FIVE_LOOKS));
    const { stdout, stderr } = dsmb('simulate', file, '--json');
    expect(stdout, stderr).not.toBe('');
    // rpact (bench/r/simulation.R); four standard errors of the difference.
    expect(Math.abs(JSON.parse(stdout).rejection - 0.8856)).toBeLessThan(0.018);
  });

  test('fails its validation, in the exit code and the PDF, when one figure is off', () => {
    const path = join(application, 'reference', 'published.json');
    const cases = JSON.parse(readFileSync(path, 'utf8')).slice(0, 3);
    for (const file of readdirSync(join(application, 'reference'))) rmSync(join(application, 'reference', file));
    writeFileSync(path, JSON.stringify(cases));
    expect(dsmb('validate', '--out', 'good.pdf').status).toBe(0);
    cases[0].expected.boundaries[2].value += 0.02;
    writeFileSync(path, JSON.stringify(cases));
    expect(dsmb('validate', '--out', 'bad.pdf').status).toBe(4);
    expect(pdfText(join(folder, 'bad.pdf'))).toMatch(/Failed: 1 of \d+ figures[^]*boundaries\[2\]/);
  });
});
