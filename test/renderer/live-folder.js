import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from './fixtures.js';

/** Each file's name and bytes. If one is renamed between its listing and its reading, all are listed again. */
export async function filesUnder(folder) {
  const files = [];
  await expect(() => {
    for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true }))
      if (entry.isFile()) files.push([entry.name, readFileSync(join(entry.parentPath, entry.name))]);
  }).toPass({ timeout: 20_000 });
  return files;
}
