// Electron's npm package holds no runtime; its installer fetches one. The product itself never does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { packagedNode } from '../bin/packaged-node.js';
import { ROOT } from './ready.js';

const INSTALLER = join(ROOT, 'node_modules', 'electron', 'install.js');

/** The installer prints only "fetch failed". This, loaded before it, prints what lay beneath. */
const TELL_CAUSES = `const plain = fetch;
globalThis.fetch = (...request) => plain(...request).catch((error) => {
  const causes = [];
  for (let own = error.cause; own; own = own.cause) causes.push(own.message || own.code);
  throw new Error(new URL(request[0]).host + ': ' + (causes.filter(Boolean).join(': ') || error.message));
});`;

/** The installer ignores a proxy unless told to use it, and never reads npm's. */
function withProxy(env) {
  const http = env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy;
  const https = env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || http;
  const except = env.no_proxy || env.NO_PROXY || env.npm_config_noproxy;
  if (!https) return env;
  return {
    ...env,
    ELECTRON_GET_USE_PROXY: 'true',
    http_proxy: http || https,
    https_proxy: https,
    ...(except && { no_proxy: except }),
  };
}

/** Gives the reason if it fails. It has no time limit: the download ends by itself after five minutes of silence. */
export async function fetchElectron({ installer = INSTALLER, env = process.env } = {}) {
  const preload = `--import=data:text/javascript,${encodeURIComponent(TELL_CAUSES)}`;
  const used = withProxy(env);
  const child = spawn(packagedNode()?.path ?? process.execPath, ['--no-warnings', preload, installer], {
    env: used,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let printed = '';
  child.stderr.on('data', (text) => (printed += text));
  const [code, signal] = await once(child, 'close').catch((error) => [(printed = error.message)]);
  if (code === 0) return undefined;
  const said = printed.split('\n').find((line) => /error/i.test(line)) ?? printed.trim();
  const reason = said.replace(/^\w*Error: /, '') || `its installer ended with ${signal ?? code}`;
  const advice = used.ELECTRON_GET_USE_PROXY
    ? 'Check the proxy in HTTPS_PROXY or in npm\'s "https-proxy"'
    : 'Behind a proxy, set HTTPS_PROXY';
  return `${reason}\n${advice}; for a proxy's own certificate, set NODE_EXTRA_CA_CERTS; for a mirror, ELECTRON_MIRROR.`;
}
