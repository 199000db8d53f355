#!/usr/bin/env node
// Starts the built command, under the Node that ships with the package where this one is too old for SQLite.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = 22;

function packagedNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe']
      .map((name) => join(folder, 'bin', name))
      .find((path) => existsSync(path) && path !== process.execPath);
  } catch {
    return undefined;
  }
}

function runUnder(node) {
  const child = spawn(node, [fileURLToPath(new URL('../dist/cli.js', import.meta.url)), ...process.argv.slice(2)], {
    stdio: 'inherit',
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

const checkout = new URL('../scripts/ready.js', import.meta.url);
if (existsSync(checkout)) (await import(checkout)).makeReady();

if (Number.parseInt(process.versions.node) >= OLDEST_NODE) await import('../dist/cli.js');
else if (packagedNode()) runUnder(packagedNode());
else {
  console.error(
    `dsmb needs Node ${OLDEST_NODE} or later. Install one, or reinstall dsmb with its optional dependencies and install scripts.`,
  );
  process.exitCode = 1;
}
