// A trial's data keys. The first is in the keyrings. Each later one is announced by a `key` record, seals every
// record after that, and reaches its holders in `grant` records.
import { createHmac } from 'node:crypto';
import { decryptWith, encryptTo } from './agreement.ts';
import { damaged } from './database.ts';
import { publicKeyOf } from './keyring.ts';
import type { GrantRecord, KeyRecord } from './rows.ts';
import type { NewRecord, TrialFile } from './trial-file.ts';

const contextOf = (file: TrialFile, count: number, to: string) =>
  JSON.stringify([file.trial().uid, 'grant', count, to]);

const checkOf = (key: Buffer) => createHmac('sha256', key).update('dsmb-desk key check').digest('hex');

/** How many keys the trial has had, or had when a record was written. */
export const keyCount = (file: TrialFile, record = Infinity) =>
  1 + file.records('key').filter(({ id }) => id < record).length;

/** Announces the last of the keys. */
export const keyRecord = (keys: Buffer[]): NewRecord => ({
  kind: 'key',
  slot: String(keys.length),
  clear: { check: checkOf(keys[keys.length - 1]) } satisfies KeyRecord,
});

/** Gives every key but the first to the owner of a public key. */
export function grantRecord(file: TrialFile, keys: Buffer[], to: string): NewRecord {
  const later = Buffer.from(JSON.stringify(keys.slice(1).map((key) => key.toString('base64'))));
  return {
    kind: 'grant',
    slot: `${keys.length}/${to}`,
    clear: { to, keys: encryptTo(to, later, contextOf(file, keys.length, to)) } satisfies GrantRecord,
  };
}

/** All the trial's keys, oldest first, from the two that a keyring holds. */
export function openDataKeys(file: TrialFile, first: Buffer, trailKey: string): Buffer[] {
  return file.read(() => {
    const checks = file.records('key').map(({ clear }) => (JSON.parse(clear) as KeyRecord).check);
    if (checks.length === 0) return [first];
    const [count, to] = [checks.length + 1, publicKeyOf(trailKey)];
    const grant = file.records('grant').find(({ slot }) => slot === `${count}/${to}`);
    const opened =
      grant && decryptWith(trailKey, (JSON.parse(grant.clear) as GrantRecord).keys, contextOf(file, count, to));
    const later = (JSON.parse(opened?.toString() ?? '[]') as string[]).map((key) => Buffer.from(key, 'base64'));
    if (later.map(checkOf).join() !== checks.join())
      throw damaged(file.path, `What it holds for you is not its data key ${count}.`);
    return [first, ...later];
  });
}
