import { spawnSync } from 'node:child_process';
import { resource } from '../../src/main/resources.ts';
import { passphrase } from './desk.js';

export const COMMAND = resource('dist', 'cli.js');
export const commandEnvironment = (extra) => ({
  ...process.env,
  DSMB_USER: 'statistician',
  DSMB_PASSPHRASE: passphrase,
  ...extra,
});

/** Runs the built command. A last argument that is an object adds to the environment. */
export function dsmb(...args) {
  const env = commandEnvironment(typeof args.at(-1) === 'object' ? args.pop() : {});
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
