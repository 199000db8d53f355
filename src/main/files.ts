// Users' files on disk: errors that name the file, and writes that are whole or absent.
import { randomUUID } from 'node:crypto';
import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { badInput, messageOf } from '../core/base/errors.ts';
import { LIMITS, tooLarge } from '../core/data/table.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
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

export function readUserFile(path: string): Buffer {
  return onFile('read', path, () => {
    const { size } = statSync(path);
    if (size > LIMITS.fileBytes) throw badInput(tooLarge(path, size));
    return readFileSync(path);
  });
}

export function requireWritableFolder(path: string): void {
  onFile('write', path, () => accessSync(join(dirname(resolve(path)), '.'), constants.W_OK));
}

export const temporaryBeside = (path: string) => join(dirname(path), `.${basename(path)}.${randomUUID()}.partial`);

export function writeWhole(path: string, content: Uint8Array | string): void {
  const temporary = temporaryBeside(path);
  onFile('write', path, () => {
    try {
      writeFileSync(temporary, content, { flush: true, mode: 0o600 });
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
