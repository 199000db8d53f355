import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedElectron } from '../../src/main/hosts/electron/runtime.ts';
import { expect, test } from './fixtures.js';

test.skip(spawnSync('strace', ['-o', '/dev/null', 'true']).status !== 0, 'It needs strace, and leave to trace.');
test.skip(Boolean(installedElectron()), 'Playwright drives Electron through a port of its own.');

/** Every call by the program, or by any process that it starts, that names an internet address. */
function internetCalls(folder, ...args) {
  const log = join(folder, 'calls.log');
  const trace = ['-f', '--seccomp-bpf', '-e', 'trace=connect,bind,sendto,sendmsg,sendmmsg', '-s', '0', '-o', log];
  const env = { ...process.env, DSMB_WORKSPACE: folder };
  const { status, stderr } = spawnSync('strace', [...trace, process.execPath, ...args], { env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return readFileSync(log, 'utf8')
    .split('\n')
    .filter((line) => line.includes('AF_INET'));
}

test('a whole meeting makes no network request and opens no port', ({ workspace }) => {
  const opensOne = "const server = require('net').createServer().listen(0, '127.0.0.1', () => server.close())";
  expect(internetCalls(workspace, '-e', opensOne)).not.toEqual([]);
  expect(internetCalls(workspace, join(import.meta.dirname, 'whole-meeting.js'))).toEqual([]);
  expect(readdirSync(join(workspace, 'CGD example closed papers'))).toContain('CGD example look 1 closed report.pdf');
});
