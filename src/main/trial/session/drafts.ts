// Drafts are no part of the trial file or its trail. Each user of each trial has one sealed file, in the workspace.
import { hkdfSync } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { messageOf, refusal } from '../../../core/base/errors.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { onFile, writeWhole } from '../../files.ts';
import { decrypt, encrypt, pack, unpack } from '../../store/cipher.ts';
import type { Session } from './session.ts';
import { readUnsaved } from './unsaved.ts';
import { workspace } from './workspace.ts';

const DRAFTS = z.array(z.tuple([z.string(), z.string()]));
type Drafts = z.output<typeof DRAFTS>;

interface Shelf {
  owner: string | null;
  seal: (content: Buffer) => Buffer;
  open: (stored: Buffer) => Buffer;
  /** What it holds until it is first written. */
  inherited: () => Drafts;
}

/** Before a trial exists there is no key, and no result to hide. */
const BEFORE_A_TRIAL: Shelf = {
  owner: null,
  seal: (content) => content,
  open: (stored) => stored,
  inherited: () => [],
};

/** The key to the trail is the one secret that every role has, that nobody shares, and that a new passphrase leaves alone. */
function shelfOf(session: Session): Shelf {
  const [secret, { uid }] = [Buffer.from(session.secrets.trailKey, 'base64'), session.file.trial()];
  const derived = (purpose: string, bytes: number) => Buffer.from(hkdfSync('sha256', secret, uid, purpose, bytes));
  const [key, owner] = [derived('drafts key', 32), derived('drafts name', 16).toString('hex')];
  return {
    owner,
    seal: (content) => encrypt(key, pack(content), owner),
    open: (stored) => unpack(decrypt(key, stored, owner) ?? Buffer.alloc(0)),
    inherited: () => Object.entries(readUnsaved(session)).map(([name, text]) => [name, JSON.stringify(text)]),
  };
}

const pathOf = ({ owner }: Shelf) => join(workspace(), '.drafts', owner ?? 'new-trial.json');

function store(shelf: Shelf, drafts: Drafts): void {
  const path = pathOf(shelf);
  onFile('create', dirname(path), () => mkdirSync(dirname(path), { recursive: true, mode: 0o700 }));
  writeWhole(path, shelf.seal(Buffer.from(JSON.stringify(drafts))));
}

function load(shelf: Shelf): Omit<Responses['readDrafts'], 'owner'> {
  const path = pathOf(shelf);
  if (!existsSync(path)) return { drafts: shelf.inherited(), problem: null };
  const stored = onFile('read', path, () => readFileSync(path));
  try {
    return { drafts: DRAFTS.parse(JSON.parse(shelf.open(stored).toString())), problem: null };
  } catch {
    onFile('move', path, () => renameSync(path, `${path}.damaged`));
    store(shelf, []);
    return { drafts: [], problem: `Their file is damaged, and has been set aside as ${path}.damaged.` };
  }
}

/** It never fails for the state of the drafts: a trial must open without them. */
function readDrafts(session: Session | undefined): Responses['readDrafts'] {
  const shelf = session ? shelfOf(session) : BEFORE_A_TRIAL;
  try {
    return { owner: shelf.owner, ...load(shelf) };
  } catch (error) {
    return { owner: shelf.owner, drafts: [], problem: messageOf(error) };
  }
}

/** Only the changes are given, so that two windows do not undo each other's drafts. */
function keepDrafts(session: Session | undefined, { owner, changes }: Request<'keepDrafts'>): null {
  const shelf = session && owner !== null ? shelfOf(session) : BEFORE_A_TRIAL;
  if (shelf.owner !== owner) throw refusal('Whoever typed these drafts is no longer signed in.', 'Sign in again.');
  const drafts = new Map(load(shelf).drafts);
  for (const [name, text] of changes)
    if (text === null) drafts.delete(name);
    else drafts.set(name, text);
  store(shelf, [...drafts]);
  return null;
}

export const draftHandlers = (signedIn: () => Session | undefined) => ({
  readDrafts: () => readDrafts(signedIn()),
  keepDrafts: (request: Request<'keepDrafts'>) => keepDrafts(signedIn(), request),
});
