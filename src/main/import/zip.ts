// A zip archive of a whole transfer.
import { badInput } from '../../core/base/errors.ts';
import { LIMITS } from '../../core/data/table.ts';
import type { Upload } from '../../core/service/api.ts';
import { holdsTables, requireWithinLimit } from './formats.ts';
import { endingOf, isAssigned, memberName, type Named } from './names.ts';
import { contentOf, entriesOf, orDamaged } from './zip-format.ts';

/** Folders, and what macOS and an open Excel leave in them. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|~\$)/;

export const isArchive = ({ file }: Named) => endingOf(file) === '.zip';

/** Each is unpacked when its bytes are first read. Those bytes, not the sizes stated, come out of `room`. */
export function membersOf(archive: Upload, room = { bytes: LIMITS.fileBytes }): Upload[] {
  requireWithinLimit(archive);
  const bytes = Buffer.from(archive.bytes.buffer, archive.bytes.byteOffset, archive.bytes.length);
  const entries = orDamaged(archive.file, () => entriesOf(bytes, archive.file)).filter(
    ({ path }) => !CLUTTER.test(path),
  );
  if (entries.length === 0) throw badInput(`${archive.file} is an empty zip archive.`);
  const table = isAssigned(archive) ? archive.table : undefined;
  if (table !== undefined && entries.length > 1)
    throw badInput(
      `${archive.file} holds several files, so it cannot be the table "${table}". Give it without a name.`,
    );
  return entries.map((entry) => {
    const file = memberName(archive.file, entry.path);
    let content: Buffer | undefined;
    return {
      file,
      table,
      get bytes() {
        if (content) return content;
        content = orDamaged(file, () => contentOf(bytes, entry, file, room.bytes));
        room.bytes -= content.length;
        return content;
      },
    };
  });
}

export const NESTED = 'A zip archive inside another is not opened. Unpack the outer one first.';

/** With each archive replaced by those of its members that hold tables. */
export function unpacked(uploads: Upload[]): Upload[] {
  const room = { bytes: LIMITS.fileBytes };
  return uploads.flatMap((upload) => {
    if (!isArchive(upload)) return [upload];
    const members = membersOf(upload, room);
    const tables = members.filter(holdsTables).map((member) => ({ ...member }));
    if (tables.length > 0) return tables;
    throw badInput(`${upload.file} holds no file of tables.${members.some(isArchive) ? ` ${NESTED}` : ''}`);
  });
}
