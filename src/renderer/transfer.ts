// The files that have been loaded. They are held in memory, for as long as the trial's window is open.
import { shallowRef } from 'vue';
import type { Upload } from '../core/service/api.ts';
import { useDraft } from './drafts.ts';
import { release, reread, type Watch } from './files.ts';
import { useLoader } from './reading.ts';

export interface LoadedFile {
  upload: Upload;
  /** The user's choice; otherwise the file's name decides. */
  table?: string;
  /** It could not be read again. */
  stale?: boolean;
}

/** `held` counts the meetings so far, so that a cut-off is not offered again once someone else has held its meeting. */
export function makeTransfer(held: () => number) {
  const files = shallowRef<LoadedFile[]>([]);
  const cutoff = useDraft(() => `cut-off after ${held()} meetings`, '');
  const named = (name: string) => files.value.find(({ upload }) => upload.file === name);

  function keep(next: LoadedFile[]): void {
    for (const { upload } of files.value) if (!next.some((own) => own.upload === upload)) release(upload);
    files.value = next;
  }

  /** A file of the same name is replaced, and its table is kept. */
  function add(uploads: Upload[]): void {
    const byName = new Map(files.value.map((own) => [own.upload.file, own]));
    for (const upload of uploads) byName.set(upload.file, { upload, table: named(upload.file)?.table });
    keep([...byName.values()]);
  }

  const loader = useLoader(add);

  async function current(own: LoadedFile, watch: Watch): Promise<LoadedFile> {
    const upload = await reread(own.upload, watch);
    if (!upload) return { ...own, stale: true };
    return !own.stale && upload === own.upload ? own : { upload, table: own.table };
  }

  /** So that old bytes are never taken for a file that has been mended. */
  async function refresh(watch: Watch = {}): Promise<void> {
    for (const own of files.value) {
      const now = await current(own, watch);
      if (now !== own) keep(files.value.map((other) => (other === own ? now : other)));
    }
    const stale = files.value.filter((own) => own.stale).map(({ upload }) => upload.file);
    if (stale.length === 0) return;
    const [has, it] = stale.length > 1 ? ['have', 'them'] : ['has', 'it'];
    throw new Error(`${stale.join(', ')} ${has} changed on disk, or moved. Drop ${it} here again.`);
  }

  return {
    files,
    cutoff,
    add,
    loader,
    refresh,
    uploads: () => files.value.map(({ upload, table }): Upload => (table ? { ...upload, table } : upload)),
    assign: (file: LoadedFile, table: string) => {
      files.value = files.value.map((own) => (own === file ? { ...own, table: table || undefined } : own));
    },
    remove: (file: LoadedFile) => keep(files.value.filter((own) => own !== file)),
    forget: () => {
      keep([]);
      cutoff.value = loader.error.value = '';
    },
  };
}
