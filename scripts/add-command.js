// electron-builder's afterPack: gives the application its dsmb command, in resources/bin.
// The command has a Node of its own. The fuses keep Electron from running as Node, and on Windows it can read no passphrase.
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { extractAll } from '@electron/asar';
import { Arch } from 'electron-builder';
import { nodePackage } from './node-package.js';
import { ROOT } from './ready.js';

const LAUNCHERS = {
  dsmb: `#!/bin/sh
own=$0
while [ -L "$own" ]; do
  link=$(readlink "$own")
  case $link in /*) own=$link ;; *) own=$(dirname "$own")/$link ;; esac
done
command=$(dirname "$own")/../command
unset NODE_OPTIONS
exec "$command/node" "$command/dist/cli.js" "$@"
`,
  'dsmb.cmd': [
    '@echo off',
    'setlocal',
    'set NODE_OPTIONS=',
    '"%~dp0..\\command\\node.exe" "%~dp0..\\command\\dist\\cli.js" %*',
    'exit /b %errorlevel%',
    '',
  ].join('\r\n'),
};

export default function addCommand({ appOutDir, arch, electronPlatformName: platform, packager }) {
  const resources = packager.getResourcesDir(appOutDir);
  const command = join(resources, 'command');
  // Node cannot read Electron's archive, which stays as it is so that Electron can check it.
  extractAll(join(resources, 'app.asar'), command);
  const node = nodePackage(platform, Arch[arch]);
  copyFileSync(node.program, join(command, basename(node.program)));
  copyFileSync(node.licence(), join(resources, 'LICENSE.node.txt'));
  // On macOS, electron-builder leaves Chromium's notices out.
  const chromium = [appOutDir, join(ROOT, 'node_modules', 'electron', 'dist')]
    .map((folder) => join(folder, 'LICENSES.chromium.html'))
    .find(existsSync);
  if (!chromium) throw new Error('Chromium\'s notices are missing. Run "node node_modules/electron/install.js".');
  copyFileSync(chromium, join(resources, basename(chromium)));

  const { productFilename } = packager.appInfo;
  const application = {
    win32: `${productFilename}.exe`,
    darwin: `${productFilename}.app/Contents/MacOS/${productFilename}`,
    linux: packager.executableName,
  }[platform];
  writeFileSync(join(command, 'application.txt'), relative(command, join(appOutDir, application)));
  const launcher = platform === 'win32' ? 'dsmb.cmd' : 'dsmb';
  mkdirSync(join(resources, 'bin'));
  writeFileSync(join(resources, 'bin', launcher), LAUNCHERS[launcher], { mode: 0o755 });
}
