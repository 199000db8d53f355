import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The Node that the product is tested on, which is installed with it unless optional dependencies were left out. */
export function packagedNode() {
  try {
    const require = createRequire(import.meta.url);
    const folder = dirname(require.resolve('node/package.json'));
    const path = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
    return existsSync(path) ? { path, folder, version: require('node/package.json').version } : undefined;
  } catch {
    return undefined;
  }
}
