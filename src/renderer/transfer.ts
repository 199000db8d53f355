// The files that have been loaded. They are held in memory, for as long as the trial's window is open.
import { shallowRef } from 'vue';
import type { Upload } from '../core/service/api.ts';
import { useDraft } from './drafts.ts';
import { rereaderOf } from './files.ts';

export interface LoadedFile {
  upload: Upload;
  /** The user's choice; otherwise the file's name decides. */
  table?: string;
  /** It could not be read again. */
  stale?: boolean;
}

function isSame(one: Uint8Array, other: Uint8Array): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

/** `held` counts the meetings so far, so that a cut-off is not offered again once someone else has held its meeting. */
export function makeTransfer(held: () => number) {
  const files = shallowRef<LoadedFile[]>([]);
  const cutoff = useDraft(() => `cut-off after ${held()} meetings`, '');
  const named = (name: string) => files.value.find(({ upload }) => upload.file === name);

  /** A file of the same name is replaced, and its table is kept. */
  function add(uploads: Upload[]): void {
    const byName = new Map(files.value.map((own) => [own.upload.file, own]));
    for (const upload of uploads) byName.set(upload.file, { upload, table: named(upload.file)?.table });
    files.value = [...byName.values()];
  }

  async function reread(own: LoadedFile): Promise<LoadedFile> {
    const read = rereaderOf(own.upload);
    if (!read) return own;
    const upload = await read();
    if (!upload) return { ...own, stale: true };
    return !own.stale && isSame(upload.bytes, own.upload.bytes) ? own : { upload, table: own.table };
  }

  /** So that old bytes are never taken for a file that has been mended. */
  async function refresh(): Promise<void> {
    const now = await Promise.all(files.value.map(reread));
    if (now.some((own, index) => own !== files.value[index])) files.value = now;
    const stale = files.value.filter((own) => own.stale).map(({ upload }) => upload.file);
    if (stale.length === 0) return;
    const [has, it] = stale.length > 1 ? ['have', 'them'] : ['has', 'it'];
    throw new Error(`${stale.join(', ')} ${has} changed on disk, or moved. Drop ${it} here again.`);
  }

  return {
    files,
    cutoff,
    add,
    refresh,
    uploads: () => files.value.map(({ upload, table }): Upload => (table ? { ...upload, table } : upload)),
    assign: (file: LoadedFile, table: string) => {
      files.value = files.value.map((own) => (own === file ? { ...own, table: table || undefined } : own));
    },
    remove: (file: LoadedFile) => {
      files.value = files.value.filter((own) => own !== file);
    },
    forget: () => {
      [files.value, cutoff.value] = [[], ''];
    },
  };
}
