// Electron's real installer, in a copy of its package, against a mirror and a proxy on the loopback address.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { fetchElectron } from '../../scripts/fetch-electron.js';
import { resource } from '../../src/main/resources.ts';
import { scratchFolder } from '../support/desk.js';

const ZIP = zipSync({ version: Buffer.from('45.0.0') });

async function listening(answer) {
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { server, port: server.address().port, url: `http://127.0.0.1:${server.address().port}/` };
}

async function fetchFrom(mirror, extra) {
  const folder = scratchFolder();
  const own = join(folder, 'electron');
  mkdirSync(own);
  symlinkSync(resource('node_modules'), join(folder, 'node_modules'), 'junction');
  copyFileSync(resource('node_modules', 'electron', 'install.js'), join(own, 'install.js'));
  writeFileSync(join(own, 'package.json'), '{"version":"45.0.0"}');
  const sums = { 'electron-v45.0.0-linux-x64.zip': createHash('sha256').update(ZIP).digest('hex') };
  writeFileSync(join(own, 'checksums.json'), JSON.stringify(sums));
  const env = {
    SystemRoot: process.env.SystemRoot,
    ELECTRON_MIRROR: mirror.url,
    ELECTRON_INSTALL_PLATFORM: 'linux',
    ELECTRON_INSTALL_ARCH: 'x64',
    electron_config_cache: join(folder, 'cache'),
    ...extra,
  };
  const problem = await fetchElectron({ installer: join(own, 'install.js'), env });
  return problem ?? readFileSync(join(own, 'dist', 'version'), 'utf8');
}

test('a download that trickles in is waited for', async () => {
  const mirror = await listening(async (_, response) => {
    for (let at = 0; at < ZIP.length; at += 16) await wait(60, response.write(ZIP.subarray(at, at + 16)));
    response.end();
  });
  expect(await fetchFrom(mirror)).toBe('45.0.0');
});

test.each(['HTTP_PROXY', 'npm_config_https_proxy'])('the proxy in %s is used', async (name) => {
  const mirror = await listening((_, response) => response.end(ZIP));
  const proxy = await listening();
  const asked = [];
  proxy.server.on('connect', ({ url }, client) => {
    asked.push(url);
    const onward = connect(mirror.port, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const socket of [client, onward]) socket.on('error', () => socket.destroy());
    client.pipe(onward).pipe(client);
  });
  expect(await fetchFrom(mirror, { [name]: proxy.url })).toBe('45.0.0');
  expect(asked).toEqual([`127.0.0.1:${mirror.port}`]);
});

test('a failure gives its reason', async () => {
  const refusing = await listening((_, response) => response.writeHead(403).end());
  expect(await fetchFrom(refusing)).toMatch(/^Response code 403 .*\nBehind a proxy, set HTTPS_PROXY/);
  expect(await fetchFrom(await listening((_, response) => response.end('A sign-in page')))).toMatch(/checksum/);
  const dropping = await listening((request) => request.socket.destroy());
  expect(await fetchFrom(dropping)).toMatch(/^127\.0\.0\.1:\d+: (other side closed|read ECONNRESET)/);
  const proxy = await listening();
  proxy.server.on('connect', (_, client) => client.end('HTTP/1.1 407 Sign in\r\n\r\n'));
  expect(await fetchFrom(refusing, { HTTPS_PROXY: proxy.url })).toMatch(/407.*\nCheck the proxy/);
});
