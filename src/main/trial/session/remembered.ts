// What the window remembers between runs. It is not encrypted, so it holds paths and nothing from inside a trial.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { writeWhole } from '../../files.ts';
import { workspace } from './workspace.ts';

const path = z.string().regex(/^[^\0]+$/);

/** Each list has the latest first. */
const REMEMBERED = z.object({
  trials: z.array(path),
  folders: z.array(z.object({ trial: path, side: z.enum(['closed', 'open']), folder: path })),
});

type Remembered = z.output<typeof REMEMBERED>;

const file = () => join(workspace(), '.places.json');

export function remembered(): Remembered {
  try {
    return REMEMBERED.parse(JSON.parse(readFileSync(file(), 'utf8')));
  } catch {
    return { trials: [], folders: [] };
  }
}

export function remember(change: (now: Remembered) => Partial<Remembered>): void {
  const now = remembered();
  writeWhole(file(), JSON.stringify({ ...now, ...change(now) }, null, 1));
}

/** For a note made in passing: a full disk must not fail the sign-in or export that has just succeeded. */
export function rememberIfAble(change: Parameters<typeof remember>[0]): void {
  try {
    remember(change);
  } catch {
    // The list stays as it was.
  }
}
