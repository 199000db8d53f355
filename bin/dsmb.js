#!/usr/bin/env node
// Starts the built command under the packaged Node. Only without that one does it use the system's, which the command checks.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';
import { packagedNode } from './packaged-node.js';

const COMMAND = new URL('../dist/cli.js', import.meta.url);

function runUnder(node) {
  const child = spawn(node, [fileURLToPath(COMMAND), ...process.argv.slice(2)], { stdio: 'inherit' });
  child.on('spawn', () => {
    // Windows gives Ctrl-C to the child itself, and would end it outright on any signal from here.
    const pass = (signal) => process.platform !== 'win32' && child.kill(signal);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => pass(signal));
  });
  // A policy may forbid programs in the user's folders.
  child.on('error', () => child.pid === undefined && import(COMMAND));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

const checkout = new URL('../scripts/ready.js', import.meta.url);
if (existsSync(checkout)) (await import(checkout)).makeReady();

const node = packagedNode();
if (node && node.version !== process.versions.node) runUnder(node.path);
else await import(COMMAND);
