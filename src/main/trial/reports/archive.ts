// Everything that the trial file holds, unencrypted and in open formats, with a manifest of hashes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import type { Anchor } from '../../../core/present/report/reports.ts';
import { type Held, meetingName } from '../../../core/rules/meetings.ts';
import { meetingsOf } from '../../../core/rules/sequence.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { portableName } from '../../file-names.ts';
import { discard, moveIntoPlace, onFile, temporaryBeside } from '../../files.ts';
import { SOFTWARE } from '../../resources.ts';
import { sha256 } from '../../store/cipher.ts';
import { requireNoFile } from '../../store/trial-file.ts';
import { usersOf } from '../people/users.ts';
import { besideTrial } from '../session/destinations.ts';
import { planVersions, snapshotOf, sourcesOf, standingOf, versionsOf } from '../session/ledger.ts';
import { noteHistory } from '../session/notes.ts';
import type { Session } from '../session/session.ts';
import { trailCsv, trailWithReasons } from '../trail/audit.ts';
import { documentName } from './reports.ts';

type Item = [path: string, content: Uint8Array | string];

const json = (value: unknown) => `${JSON.stringify(value, null, 1)}\n`;

/** A user's file name must not lead out of its folder. */
const safeName = (name: string) => portableName(name.replace(/[^\p{L}\p{N}. _-]/gu, '_').slice(-100), 240);

function* meetingItems(session: Session, held: Held): Generator<Item> {
  const folder = `meetings/${meetingName(held.meeting)} version ${held.revision}`;
  yield [`${folder}/result.json`, json({ ...held, plan: undefined })];
  yield [`${folder}/snapshot.json`, JSON.stringify(snapshotOf(session, held))];
  for (const [index, { file, bytes }] of sourcesOf(session, held).entries())
    yield [`${folder}/sources/${index + 1} ${safeName(file)}`, bytes];
}

function* itemsOf(session: Session): Generator<Item> {
  const { file } = session;
  const trail = trailWithReasons(session);
  yield ['trail.json', json(trail)];
  yield ['trail.csv', trailCsv(trail)];
  yield ['users.json', json(usersOf(file))];
  for (const { version, text } of planVersions(file)) yield [`plans/version ${version}.json`, text];
  for (const { slot, clear } of file.records('simulation')) yield [`plans/simulation ${slot}.json`, clear];
  for (const kind of ['result', 'review'] as const)
    for (const held of versionsOf<Held['result']>(session, kind)) yield* meetingItems(session, held);
  for (const { id, slot } of file.records('declaration'))
    yield [`declarations/${safeName(slot)}.json`, session.bytes(id)];
  for (const { meeting } of meetingsOf(standingOf(session))) {
    const notes = noteHistory(session, meeting);
    if (notes.length > 0) yield [`meetings/${meetingName(meeting)} comments and minutes.json`, json(notes)];
  }
  for (const { id, slot, clear } of file.records('report'))
    yield [`reports/${slot} ${documentName(JSON.parse(clear) as Anchor)}.pdf`, session.bytes(id)];
}

export function exportArchive(session: Session, { out, passphrase }: Request<'archive'>): Responses['archive'] {
  session.requireSignature('archive-exported', passphrase);
  const { file } = session;
  const folder = resolve(out ?? besideTrial(file.path, 'archive', ''));
  requireNoFile(folder);
  session.commit({ action: 'archive-exported', detail: { meaning: MEANINGS.archive } });
  const temporary = temporaryBeside(folder);
  const save = ([path, content]: Item) => {
    mkdirSync(dirname(join(temporary, path)), { recursive: true, mode: 0o700 });
    writeFileSync(join(temporary, path), content, { flush: true });
    return { path, bytes: Buffer.byteLength(content), sha256: sha256(content) };
  };
  try {
    return onFile('write', folder, () => {
      const [files, { uid, head_entry: entry, head_hash: hash }] = file.read(
        () => [Array.from(itemsOf(session), save), file.trial()] as const,
      );
      const manifest = save(['manifest.json', json({ software: SOFTWARE, uid, head: { entry, hash }, files })]);
      save(['SHA256SUMS', [...files, manifest].map((own) => `${own.sha256}  ${own.path}\n`).join('')]);
      moveIntoPlace(temporary, folder);
      return { folder, files: files.length };
    });
  } finally {
    discard(temporary);
  }
}
