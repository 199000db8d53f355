import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Folder } from '../../../core/service/api.ts';
import { onFile, readUserFile } from '../../files.ts';
import { decodeText } from '../../import/text.ts';
import { BACKUP_ENDING } from '../trail/backups.ts';

/** Where the window looks for trials first. Not under Documents, which systems often copy to a cloud. */
export function workspace(): string {
  const folder = resolve(process.env.DSMB_WORKSPACE || join(homedir(), 'DSMB Desk'));
  onFile('create', folder, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
  return folder;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function kindOf(name: string, ending?: string) {
  if (ending !== undefined) return ending && name.toLowerCase().endsWith(ending) ? 'file' : undefined;
  return /\.dsmb$/i.test(name) ? 'trial' : name.endsWith(BACKUP_ENDING) ? 'backup' : undefined;
}

/** Its folders, with its trials and backups, or else with its files of one ending. */
export function listFolder(path: string, ending?: string): Folder {
  const folder = resolve(path);
  const names = onFile('open', folder, () => readdirSync(folder)).filter((name) => !name.startsWith('.'));
  const entries = names.sort(new Intl.Collator('en', { numeric: true }).compare).flatMap((name): Folder['entries'] => {
    const entry = { name, path: join(folder, name) };
    const kind = isFolder(entry.path) ? 'folder' : kindOf(name, ending);
    return kind ? [{ ...entry, kind }] : [];
  });
  return { folder, parent: dirname(folder) === folder ? null : dirname(folder), entries };
}

export const readTextFile = (path: string) => decodeText(readUserFile(path), path);
