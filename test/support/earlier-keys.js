// test/editions/keys-1.dsmb was stored by a version that changed no keys, and is never made again. It holds the CGD
// trial's first look, its closed report under the password "a", and the revoking of "founder" by "statistician".
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { resource } from '../../src/main/resources.ts';
import { scratchFolder } from './desk.js';

/** What creating that trial showed to its founder. */
export const FOUNDERS_KEY = '26D19-13C58-F1CE8-82835-242A0-F13C7-CDD0E-86E8A';

export const AFTER_IT = { now: () => new Date('2030-01-01') };

export function earlierTrial() {
  const file = join(scratchFolder(), 'trial.dsmb');
  copyFileSync(resource('test', 'editions', 'keys-1.dsmb'), file);
  return file;
}
