// Where exported files go.
import { existsSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';
import type { Written } from '../../../core/service/api.ts';
import { requireWritableFolder, writeWhole } from '../../files.ts';
import { sha256 } from '../../store/cipher.ts';

/** The first free path of the form STEM.EXT, STEM (2).EXT, … */
export function freePath(stem: string, ending: string): string {
  let path = stem + ending;
  for (let copy = 2; existsSync(path); copy++) path = `${stem} (${copy})${ending}`;
  return path;
}

export function besideTrial(trial: string, title: string, ending: string): string {
  const { dir, name } = parse(trial);
  return freePath(join(dir, `${name} ${title}`), ending);
}

/** The ending keeps a slip of the hand from overwriting the trial. */
export function writablePath(path: string, ending: string): string {
  if (!path.toLowerCase().endsWith(ending)) throw badInput(`The name must end in ${ending}, and ${path} does not.`);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw badInput(`Cannot write ${path}: it is a folder.`);
  requireWritableFolder(path);
  return resolve(path);
}

export const destination = (trial: string, out: string | undefined, title: string, ending: string) =>
  writablePath(out ?? besideTrial(trial, title, ending), ending);

export function written(file: string, content: Uint8Array | string): Written {
  writeWhole(file, content);
  return { file, sha256: sha256(content) };
}
