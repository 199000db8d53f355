// The window's dealings with the disk: recent trials, browsing, where an export goes, and showing what was written.
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { badInput, refusal } from '../../../core/base/errors.ts';
import type { Paper, Request, Responses } from '../../../core/service/api.ts';
import { onFile } from '../../files.ts';
import type { Desktop } from './environment.ts';
import { checkedDestination, noteFolder, proposedPath, replacing } from './papers.ts';
import { drives, isThere, pastedPath } from './paths.ts';
import { remember, remembered, rememberIfAble } from './remembered.ts';
import { listFolder, workspace } from './workspace.ts';

const TRIALS_KEPT = 8;

const recentTrials = () =>
  Promise.all(
    remembered().trials.map(async (path) => ({
      path,
      name: basename(path),
      folder: dirname(path),
      missing: !(await isThere(path)),
    })),
  );

function browse({ path, from, ending }: Request<'browse'>): Responses['browse'] {
  const place = pastedPath(path, from);
  const isFile = !onFile('open', place, () => statSync(place)).isDirectory();
  return { ...listFolder(isFile ? dirname(place) : place, ending), file: isFile ? place : null };
}

function makeFolder({ folder, name }: Request<'makeFolder'>): string {
  const path = join(folder, name);
  if (existsSync(path)) throw badInput(`${path} is already there.`);
  onFile('create', path, () => mkdirSync(path, { mode: 0o700 }));
  return path;
}

export class Places {
  private readonly desktopOf: () => Desktop | undefined;
  private readonly trial: (paper: Paper) => string;
  /** The destinations that have been checked, until something is written there. */
  private readonly intended = new Map<string, { trial: string; side: Paper['side'] }>();
  private readonly written = new Set<string>();

  constructor(desktopOf: () => Desktop | undefined, trial: (paper: Paper) => string) {
    [this.desktopOf, this.trial] = [desktopOf, trial];
  }

  readonly handlers = {
    recentTrials,
    forgetTrial: ({ file }: Request<'forgetTrial'>) => {
      remember(({ trials }) => ({ trials: trials.filter((path) => path !== file) }));
      return recentTrials();
    },
    places: async () => ({
      systemDialogs: this.desktop?.dialogs !== undefined,
      folders: [
        { name: 'Trials', path: workspace() },
        { name: 'Home', path: homedir() },
      ],
      drives: await drives(),
    }),
    browse,
    makeFolder,
    askToOpen: async ({ what, folder }: Request<'askToOpen'>) => (await this.dialogs.open(what, folder)) ?? null,
    proposeDestination: ({ paper }: Request<'proposeDestination'>) =>
      this.check(proposedPath(this.trial(paper), paper), paper),
    checkDestination: ({ paper, path, from }: Request<'checkDestination'>) => this.check(pastedPath(path, from), paper),
    askToSave: async ({ paper, path }: Request<'askToSave'>) => {
      const chosen = await this.dialogs.save(paper, path);
      if (!chosen) return null;
      const destination = this.check(chosen, paper);
      // The system has asked about the name as it was typed, but not about an added ending or an appendix.
      return { ...destination, agreed: destination.concerns.filter((concern) => concern === replacing(chosen)) };
    },
    showFile: async ({ file }: Request<'showFile'>) => {
      if (!this.desktop || !this.written.has(file))
        throw refusal('Only a file saved since you signed in can be shown.', 'Look for it in your file manager.');
      if (!existsSync(file)) throw badInput(`${file} is no longer there.`);
      await this.desktop.show(file);
      return null;
    },
  };

  private get desktop() {
    return this.desktopOf();
  }

  private get dialogs() {
    if (!this.desktop?.dialogs) throw refusal("This host cannot open the system's dialogs.", 'Type the path.');
    return this.desktop.dialogs;
  }

  private check(path: string, paper: Paper) {
    const trial = this.trial(paper);
    const destination = checkedDestination(path, paper);
    this.intended.set(destination.path, { trial, side: paper.side });
    return destination;
  }

  /** The command has no desktop, and leaves no list behind. */
  opened(trial: string): void {
    if (this.desktop)
      rememberIfAble(({ trials }) => ({ trials: [...new Set([trial, ...trials])].slice(0, TRIALS_KEPT) }));
  }

  wrote(path: string): void {
    this.written.add(path);
    const intended = this.intended.get(path);
    if (intended?.side) noteFolder(intended.trial, intended.side, dirname(path));
  }

  signedOut(): void {
    this.intended.clear();
    this.written.clear();
  }
}
