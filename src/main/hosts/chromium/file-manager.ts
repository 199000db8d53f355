import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { posix, win32 } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';

/** No shell reads these, and none of them opens the file itself. */
export function fileManagerCommand(path: string, platform = process.platform): [program: string, ...string[]] {
  // Explorer wants the quotes after the comma. A Windows path cannot hold one.
  if (platform === 'win32')
    return [win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'explorer.exe'), `/select,"${path}"`];
  return platform === 'darwin' ? ['/usr/bin/open', '-R', path] : ['xdg-open', posix.dirname(path)];
}

export async function showInFileManager(path: string): Promise<void> {
  const [program, ...rest] = fileManagerCommand(path);
  const child = spawn(program, rest, {
    detached: true,
    stdio: 'ignore',
    windowsVerbatimArguments: true,
  });
  child.unref();
  await once(child, 'spawn').catch(() => {
    throw badInput(`No file manager could be started. The file is ${path}`);
  });
}
