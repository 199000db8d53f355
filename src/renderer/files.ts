// Reading the files that the user drops or chooses.
import { LIMITS, tooLarge } from '../core/data/table.ts';
import type { Upload } from '../core/service/api.ts';

/** A `File` cannot be read once it has changed on disk. A dropped one has an entry too, which gives it afresh. */
export interface Chosen {
  file: File;
  entry?: FileSystemEntry | null;
}

const origins = new WeakMap<Upload, Chosen>();

function requireSmall({ name, size }: File): void {
  if (size > LIMITS.fileBytes) throw new Error(tooLarge(name, size));
}

async function read(chosen: Chosen): Promise<Upload> {
  const upload = { file: chosen.file.name, bytes: new Uint8Array(await chosen.file.arrayBuffer()) };
  origins.set(upload, chosen);
  return upload;
}

export function uploadsOf(chosen: Chosen[]): Promise<Upload[]> {
  for (const { file } of chosen) requireSmall(file);
  return Promise.all(chosen.map(read));
}

const latest = ({ file, entry }: Chosen) =>
  new Promise<File>((resolve) =>
    entry?.isFile ? (entry as FileSystemFileEntry).file(resolve, () => resolve(file)) : resolve(file),
  );

/** For an upload that came from disk: reads it as it is now, or gives undefined if that cannot be done. */
export function rereaderOf(upload: Upload): (() => Promise<Upload | undefined>) | undefined {
  const chosen = origins.get(upload);
  if (!chosen) return undefined;
  return async () => {
    const file = await latest(chosen);
    requireSmall(file);
    return read({ ...chosen, file }).catch(() => undefined);
  };
}
