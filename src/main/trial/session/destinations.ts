// Where exported files go.
import { existsSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';
import type { Written } from '../../../core/service/api.ts';
import { portableName } from '../../file-names.ts';
import { onFile, type Output, requireWritableFolder, writeRecorded } from '../../files.ts';
import { sha256 } from '../../store/cipher.ts';

/** The first free path of the form STEM.EXT, STEM (2).EXT, … */
export function freePath(stem: string, ending: string): string {
  let path = stem + ending;
  for (let copy = 2; existsSync(path); copy++) path = `${stem} (${copy})${ending}`;
  return path;
}

export function besideTrial(trial: string, title: string, ending: string): string {
  const { dir, name } = parse(trial);
  // Room is left for a copy's number, an appendix and the ending.
  return freePath(join(dir, portableName(`${name} ${title}`, 220)), ending);
}

/** The ending keeps a slip of the hand from overwriting the trial. */
export function writablePath(path: string, ending: string): string {
  if (!path.toLowerCase().endsWith(ending)) throw badInput(`The name must end in ${ending}, and ${path} does not.`);
  requireWritableFolder(path);
  if (onFile('write', path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory())
    throw badInput(`Cannot write ${path}: it is a folder.`);
  return resolve(path);
}

export const destination = (trial: string, out: string | undefined, title: string, ending: string) =>
  writablePath(out ?? besideTrial(trial, title, ending), ending);

/** `record` makes the trail's entry, when nothing is left that is likely to fail. */
export function allWritten(outputs: Output[], record?: () => void): Written[] {
  writeRecorded(outputs, record);
  return outputs.map(([file, content]) => ({ file, sha256: sha256(content) }));
}

export const written = (file: string, content: Uint8Array | string, record?: () => void): Written =>
  allWritten([[file, content]], record)[0];
