// Reading the files that the user drops or chooses. A large one is held by the service, and is not kept here.
import type { Progress } from '../core/base/compute.ts';
import { LIMITS, tooLarge } from '../core/data/table.ts';
import type { Upload } from '../core/service/api.ts';
import { PIECE_BYTES } from '../core/service/pieces.ts';
import { call } from './desk.ts';

declare global {
  interface Window {
    /** Where the host can read a file from disk itself: the one that `dsmbChosen` has under a held file's id. */
    dsmbReadChosen?: (id: number) => Promise<string[] | null>;
    dsmbChosen?: Map<number, File>;
  }
}

/** A request may carry hundreds of files that are no larger. */
const MOST_IN_A_REQUEST = 256 * 1024;

/** A `File` cannot be read once it has changed on disk. A dropped one has an entry too, which gives it afresh. */
export interface Chosen {
  file: File;
  entry?: FileSystemEntry | null;
}

export interface Watch {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** What is being done, before the file's name. */
  doing?: string;
}

const origins = new WeakMap<Upload, Chosen & { digest: string }>();

const releaseHeld = (id: number) => void call('releaseFile', { id }).catch(() => undefined);

/** For the screens that simply let go of a file. */
const forgotten = new FinalizationRegistry(releaseHeld);

export function release({ held }: Upload): void {
  if (held) releaseHeld(held.id);
}

export const lengthOf = ({ held, bytes }: Upload) => held?.size ?? bytes.length;

function requireSmall({ name, size }: File): void {
  if (size > LIMITS.fileBytes) throw new Error(tooLarge(name, size));
}

/** Gives the hashes of the pieces, by which a change is known. */
async function eachPiece(file: File, watch: Watch, take?: (bytes: Uint8Array) => unknown): Promise<string> {
  const hashes = [];
  // An empty file is read too, since that fails if it has changed.
  for (let at = 0; at === 0 || at < file.size; at += PIECE_BYTES) {
    watch.signal?.throwIfAborted();
    watch.onProgress?.({ label: `${watch.doing ?? 'Loading'} ${file.name}`, fraction: at / (file.size || 1) });
    const piece = file.size > PIECE_BYTES ? file.slice(at, at + PIECE_BYTES) : file;
    const bytes = new Uint8Array(await piece.arrayBuffer());
    const [hash] = await Promise.all([crypto.subtle.digest('SHA-256', bytes), take?.(bytes)]);
    hashes.push(btoa(String.fromCharCode(...new Uint8Array(hash))));
  }
  return hashes.join();
}

type Fill = (file: File, id: number, watch: Watch) => Promise<string | undefined>;

const inPieces: Fill = (file, id, watch) => eachPiece(file, watch, (bytes) => call('addPiece', { id, bytes }));

/** It counts only if the host read the very bytes that the page does. */
const byTheHost: Fill = async (file, id, watch) => {
  const chosen = (window.dsmbChosen ??= new Map<number, File>()).set(id, file);
  try {
    const [digest, hashes] = await Promise.all([eachPiece(file, watch), window.dsmbReadChosen?.(id)]);
    return hashes?.join() === digest ? digest : undefined;
  } finally {
    chosen.delete(id);
  }
};

async function sentAhead(chosen: Chosen, watch: Watch, fill: Fill): Promise<Upload> {
  const { name, size } = chosen.file;
  watch.signal?.throwIfAborted();
  const held = await call('holdFile', { file: name, size });
  // This also stops a host that is still reading.
  const letGo = () => releaseHeld(held.id);
  watch.signal?.addEventListener('abort', letGo);
  let digest;
  try {
    const filled = await fill(chosen.file, held.id, watch);
    watch.signal?.throwIfAborted();
    digest = filled;
  } finally {
    watch.signal?.removeEventListener('abort', letGo);
    if (digest === undefined) letGo();
  }
  if (digest === undefined) return sentAhead(chosen, watch, inPieces);
  const upload = { file: name, bytes: new Uint8Array(), held };
  forgotten.register(held, held.id);
  origins.set(upload, { ...chosen, digest });
  return upload;
}

async function read(chosen: Chosen, watch: Watch): Promise<Upload> {
  const { file } = chosen;
  if (file.size > MOST_IN_A_REQUEST) return sentAhead(chosen, watch, window.dsmbReadChosen ? byTheHost : inPieces);
  const upload: Upload = { file: file.name, bytes: new Uint8Array() };
  origins.set(upload, { ...chosen, digest: await eachPiece(file, watch, (bytes) => (upload.bytes = bytes)) });
  return upload;
}

/** The browser's own errors name no file. */
function unreadable({ file, entry }: Chosen, error: unknown): never {
  if (!(error instanceof DOMException)) throw error;
  throw new Error(
    entry?.isDirectory
      ? `${file.name} is a folder. Drop the files that are in it.`
      : `${file.name} could not be read. It may have changed or moved while it was loading. Choose it again.`,
  );
}

/** All of them, or none. */
export async function uploadsOf(chosen: Chosen[], watch: Watch): Promise<Upload[]> {
  for (const { file } of chosen) requireSmall(file);
  const uploads: Upload[] = [];
  try {
    for (const own of chosen) uploads.push(await read(own, watch).catch((error) => unreadable(own, error)));
    watch.signal?.throwIfAborted();
    return uploads;
  } catch (error) {
    uploads.forEach(release);
    throw error;
  }
}

const latest = ({ file, entry }: Chosen) =>
  new Promise<File>((resolve) =>
    entry?.isFile ? (entry as FileSystemFileEntry).file(resolve, () => resolve(file)) : resolve(file),
  );

/** The same upload if its file is as it was, a new one if that has changed, and undefined if it cannot be read. */
export async function reread(upload: Upload, watch: Watch): Promise<Upload | undefined> {
  const origin = origins.get(upload);
  if (!origin) return upload;
  const file = await latest(origin);
  requireSmall(file);
  try {
    const comparing = { ...watch, doing: 'Looking for changes in' };
    const isSame = file.size === lengthOf(upload) && (await eachPiece(file, comparing)) === origin.digest;
    return isSame ? upload : await read({ ...origin, file }, watch);
  } catch (error) {
    if (error instanceof DOMException) return undefined;
    throw error;
  }
}
