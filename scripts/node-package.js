// Node for any system, with its licence.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './ready.js';

const TESTED = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).packages['node_modules/node'].version;

/** From node_modules if it is there, or else fetched with npm and kept. */
export function nodePackage(platform, arch, version = TESTED) {
  const system = platform === 'win32' ? 'win' : platform === 'darwin' && arch === 'arm64' ? 'bin-darwin' : platform;
  const name = `node-${system}-${arch}`;
  const program = platform === 'win32' ? 'node.exe' : 'node';
  const installed = join(ROOT, 'node_modules', 'node', 'node_modules', name);
  const cache = join(ROOT, 'node_modules', '.cache');
  const folder = version === TESTED && existsSync(installed) ? installed : join(cache, `${name}-${version}`);
  if (!existsSync(folder)) {
    mkdirSync(cache, { recursive: true });
    const run = (command) => execSync(command, { cwd: cache, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
    const archive = run(`npm pack --loglevel=error ${name}@${version}`).trim();
    run(`tar xzf ${archive} --exclude=package/include`);
    rmSync(join(cache, archive));
    renameSync(join(cache, 'package'), folder);
  }
  // The licence is the same for all, and the package for Windows lacks it.
  const licence = () =>
    platform === 'win32' ? nodePackage('linux', 'x64', version).licence() : join(folder, 'LICENSE');
  return { version, program: join(folder, 'bin', program), licence };
}
