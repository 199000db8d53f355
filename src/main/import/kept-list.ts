// A randomisation list is sent once. Where a transfer lacks it, the file that an earlier meeting kept gives it.
import type { Progress } from '../../core/base/compute.ts';
import { fold } from '../../core/data/table.ts';
import type { Plan } from '../../core/plan/schema.ts';
import type { Upload } from '../../core/service/api.ts';
import { absentLists, listOf, type Transfer } from '../../core/transfer/dummy-arms.ts';
import { readTables } from './tables.ts';

/** A `kept` file is read for the list alone, and only if no other file gives it. */
export type SourceFile = Upload & { kept?: true };

interface WithList extends Transfer {
  /** Without the kept file. */
  own: Transfer;
  /** The place of the file that gave the list, or -1. */
  list: number;
}

export function readWithList(plan: Plan, files: SourceFile[], onProgress?: (progress: Progress) => void): WithList {
  const own = readTables(
    plan,
    files.filter(({ kept }) => !kept),
    onProgress,
  );
  const [absent, kept] = [absentLists(plan, own), files.findIndex((file) => file.kept)];
  const old = absent.length > 0 && kept >= 0 ? listOf(plan, readTables(plan, [files[kept]]).tables) : undefined;
  if (!old) {
    const name = listOf(plan, own.tables)?.file;
    // A sheet, or a member of an archive, follows its file's name in brackets.
    const named = files.filter(({ file, kept }) => !kept && (name === file || name?.startsWith(`${file} [`)));
    // Files from two folders may have one name.
    const giver = named.length > 1 ? named.find((file) => listOf(plan, readTables(plan, [file]).tables)) : named[0];
    return { ...own, own, list: giver ? files.indexOf(giver) : -1 };
  }
  const message = `No file gives the randomisation list, so the one kept from an earlier meeting is used: ${old.file}.`;
  return {
    tables: [...own.tables, old],
    findings: [...own.findings.filter(({ table }) => table !== fold(old.name)), { level: 'warning', message }],
    own,
    list: kept,
  };
}
