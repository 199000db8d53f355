// Users' files on disk: errors that name the file, and writes that are whole or absent.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve, toNamespacedPath } from 'node:path';
import { badInput, messageOf } from '../core/base/errors.ts';
import { LIMITS, tooLarge } from '../core/data/table.ts';
import { nameProblem } from './file-names.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'it is open in another program. Close it there, and try again',
  ENAMETOOLONG: 'the name or its path is too long',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EFBIG: 'the disk is full',
  EDQUOT: 'the disk is full',
};

export const errorCode = (error: unknown) =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : '';

/** Runs work on a user's file, and turns the system's errors into plain ones. */
export function onFile<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = errorCode(error);
    if (!/^E[A-Z]+$/.test(code)) throw error;
    throw badInput(`Cannot ${verb} ${path}: ${CAUSES[code] ?? messageOf(error)}.`);
  }
}

/** Into memory that worker threads share, so that none needs a copy. */
function readShared(path: string, size: number): Buffer {
  const [bytes, handle] = [Buffer.from(new SharedArrayBuffer(size)), fs.openSync(path, 'r')];
  try {
    let filled = 0;
    for (let count; (count = fs.readSync(handle, bytes, filled, size - filled, null)) > 0;) filled += count;
    if (filled < size || fs.fstatSync(handle).size !== size) throw badInput(`${path} changed while it was being read.`);
    return bytes;
  } finally {
    fs.closeSync(handle);
  }
}

export function readUserFile(path: string, sharedFrom = Infinity): Buffer {
  return onFile('read', path, () => {
    const { size } = fs.statSync(path);
    if (size > LIMITS.fileBytes) throw badInput(tooLarge(path, size));
    return size >= sharedFrom ? readShared(path, size) : fs.readFileSync(path);
  });
}

export function requireWritableFolder(path: string): void {
  const problem = nameProblem(basename(path));
  if (problem) throw badInput(`Cannot write ${path}: ${problem}. Choose another name.`);
  onFile('write', path, () => fs.accessSync(join(dirname(resolve(path)), '.'), fs.constants.W_OK));
}

/** Three seconds in all. */
const PAUSES_MS = [10, 30, 60, 100, 200, 400, 600, 800, 800];

/** On Windows a virus scanner or an indexer holds each new file for a moment, and meanwhile it cannot be moved. */
function patiently(work: () => void): void {
  const held = process.platform === 'win32' ? ['EBUSY', 'EPERM', 'EACCES', 'ENOTEMPTY'] : ['EBUSY'];
  for (const pause of PAUSES_MS) {
    try {
      return work();
    } catch (error) {
      if (!held.includes(errorCode(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  work();
}

export const moveIntoPlace = (temporary: string, path: string) =>
  onFile('write', path, () => patiently(() => fs.renameSync(temporary, path)));

const filesIn = (path: string): string[] => {
  const own = fs.lstatSync(path, { throwIfNoEntry: false });
  if (own?.isDirectory()) return fs.readdirSync(path).flatMap((name) => filesIn(join(path, name)));
  return own?.isFile() && own.nlink === 1 ? [path] : [];
};

/** Removes a temporary file or folder. What is held and cannot be removed can often still be emptied. */
export function discard(temporary: string): void {
  try {
    patiently(() => fs.rmSync(temporary, { recursive: true, force: true }));
  } catch {
    try {
      for (const file of filesIn(temporary)) patiently(() => fs.truncateSync(file));
    } catch {
      throw badInput(`The work failed, and its partial copy could not be removed. Delete ${temporary}.`);
    }
  }
}

const COMPUTER = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
/** The second form is that of earlier versions. */
const TEMPORARY = /^\.(?:dsmb-(\w{8})-(\d+)-\w{8}|.+\.[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\.partial(-journal)?$/;
const OURS = /\.(pdf|csv|png|dsmb|dsmb-backup)\.[^.]+\.partial| archive[^.]*\.[^.]+\.partial/i;
const HOUR_MS = 3_600_000;

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** A program that is killed while it writes cannot clear up, so the next one to use the folder does. */
export function clearLeftovers(folder: string): void {
  const bestEffort = (work: () => void) => {
    try {
      work();
    } catch {
      // It stays for the next time.
    }
  };
  bestEffort(() => {
    for (const name of fs.readdirSync(folder)) {
      const [found, computer, pid] = TEMPORARY.exec(name) ?? [];
      if (!found || !(computer || OURS.test(name))) continue;
      bestEffort(() => {
        const path = join(folder, name);
        if ((computer === COMPUTER && hasEnded(Number(pid))) || Date.now() - fs.lstatSync(path).mtimeMs > HOUR_MS)
          fs.rmSync(path, { recursive: true, force: true });
      });
    }
  });
}

/** Its name is short whatever the file's, and its path has the form in which Windows lets SQLite exceed 260 characters. */
export function temporaryBeside(path: string): string {
  clearLeftovers(dirname(path));
  return toNamespacedPath(join(dirname(path), `.dsmb-${COMPUTER}-${process.pid}-${randomUUID().slice(0, 8)}.partial`));
}

/** libuv's UV_FS_O_EXLOCK: on Windows, opening fails if any other program has the file open. */
const ALONE = 0x1000_0000;

function requireReplaceable(path: string): void {
  const isWindows = process.platform === 'win32';
  const { O_RDWR, O_NONBLOCK } = fs.constants;
  patiently(() => {
    try {
      fs.closeSync(fs.openSync(path, O_RDWR | (isWindows ? ALONE : O_NONBLOCK)));
    } catch (error) {
      // Elsewhere even a file that cannot be opened can be replaced, unless a Windows server says that it is in use.
      if (isWindows ? errorCode(error) !== 'ENOENT' : errorCode(error) === 'EBUSY') throw error;
    }
  });
}

export type Output = [path: string, content: Uint8Array | string];

/**
 * Writes each file whole. `record` is called once the names are known to be free and the room has been taken, and
 * before any content is on disk: so a file that is open elsewhere leaves no entry, and no content is without one.
 */
export function writeRecorded(outputs: Output[], record?: () => void): void {
  const temporaries = outputs.map(([path]) => temporaryBeside(path));
  const each = (step: (output: Output, temporary: string) => void) =>
    outputs.forEach((output, index) => onFile('write', output[0], () => step(output, temporaries[index])));
  try {
    each(([, content], temporary) =>
      fs.writeFileSync(temporary, Buffer.alloc(record ? Buffer.byteLength(content) : 0), { flag: 'wx', mode: 0o600 }),
    );
    each(([path]) => requireReplaceable(path));
    record?.();
    each(([, content], temporary) =>
      patiently(() => fs.writeFileSync(temporary, content, { flag: 'r+', flush: true })),
    );
    each(([path], temporary) => moveIntoPlace(temporary, path));
  } finally {
    temporaries.forEach(discard);
  }
}

export const writeWhole = (path: string, content: Uint8Array | string) => writeRecorded([[path, content]]);
