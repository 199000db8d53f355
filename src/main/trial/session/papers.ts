// Keeps closed papers, which show the arms, apart from open ones, which may go to the sponsor.
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';
import type { Destination, Paper } from '../../../core/service/api.ts';
import { onFile, requireWritableFolder } from '../../files.ts';
import { writablePath } from './destinations.ts';
import { remembered, rememberIfAble } from './remembered.ts';
import { isFolder, workspace } from './workspace.ts';

type Side = NonNullable<Paper['side']>;

const OTHER = { closed: 'open', open: 'closed' } as const;
const FOLDERS_KEPT = 200;

/** One folder may have several names, by links or by letter case. */
function real(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    return folder;
  }
}

const upFrom = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder))];

/**
 * The nearest folder, at or above this one, that belongs to the other side. A folder belongs to a side if that side's
 * papers went there, from any trial, or if it is named as the usual ones are, so that a colleague's is known too.
 */
function otherSideAt(folder: string, side: Side): string | undefined {
  const used = remembered().folders.map((own) => ({ ...own, folder: real(own.folder) }));
  const isNamed = (own: string, which: Side) => own.toLowerCase().endsWith(` ${which} papers`);
  for (const own of upFrom(real(folder))) {
    if (isNamed(own, OTHER[side]) || used.some((use) => use.side !== side && use.folder === own)) return own;
    // Whoever is given a folder of open papers gets all that is under it, whatever its name.
    if (side === 'open' && isNamed(own, side)) return undefined;
  }
  return undefined;
}

function usualFolder(trial: string, side: Paper['side']): string {
  const { dir, name } = parse(trial);
  if (!side) return dir;
  const last = remembered().folders.find(
    (own) => own.trial === trial && own.side === side && isFolder(own.folder) && !otherSideAt(own.folder, side),
  );
  if (last) return last.folder;
  const makeIn = (parent: string) => {
    const folder = join(parent, `${name} ${side} papers`);
    onFile('create', folder, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
    requireWritableFolder(join(folder, name));
    return folder;
  };
  try {
    return makeIn(dir);
  } catch {
    // The trial may lie on a disk that cannot be written to.
    return makeIn(workspace());
  }
}

const appendixOf = (path: string, { appendix }: Paper) => (appendix ? [path.replace(/\.pdf$/i, ' appendix.pdf')] : []);

/** A name that is free, for the paper and for any appendix. */
export function proposedPath(trial: string, paper: Paper): string {
  const stem = join(usualFolder(trial, paper.side), `${parse(trial).name} ${paper.title}`);
  for (let copy = 1; ; copy++) {
    const path = `${stem}${copy > 1 ? ` (${copy})` : ''}${paper.ending}`;
    if (![path, ...appendixOf(path, paper)].some((own) => existsSync(own))) return path;
  }
}

export const replacing = (path: string) => `${basename(path)} is already there, and would be replaced.`;

function mixing(folder: string, side: Side): string[] {
  const other = otherSideAt(folder, side);
  if (!other) return [];
  return [
    side === 'closed'
      ? `This is a closed paper, and ${other} is where open papers go. Whoever is given that folder could be unblinded.`
      : `This is an open paper, and ${other} is where closed papers go. A closed one could be sent out in its place.`,
  ];
}

/** The path with its ending, and whatever the user must agree to before the paper goes there. */
export function checkedDestination(chosen: string, paper: Paper): Destination {
  const path = chosen.toLowerCase().endsWith(paper.ending) ? chosen : chosen + paper.ending;
  if (['', '.dsmb-backup'].includes(paper.ending) && existsSync(path))
    throw badInput(`${path} is already there. An archive or a backup never replaces anything: choose another name.`);
  if (isFolder(chosen)) throw badInput(`${chosen} is a folder. Give the file a name.`);
  const folder = dirname(path);
  if (!isFolder(folder)) throw badInput(`There is no folder ${folder}.`);
  onFile('write', path, () => writablePath(path, paper.ending));
  const replaced = [path, ...appendixOf(path, paper)].filter((own) => existsSync(own));
  const concerns = [...(paper.side ? mixing(folder, paper.side) : []), ...replaced.map(replacing)];
  return { path, folder, name: basename(path), concerns };
}

export function noteFolder(trial: string, side: Side, folder: string): void {
  rememberIfAble(({ folders }) => ({
    folders: [
      { trial, side, folder },
      ...folders.filter((own) => own.trial !== trial || own.side !== side || own.folder !== folder),
    ].slice(0, FOLDERS_KEPT),
  }));
}
