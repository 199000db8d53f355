// A backup is a copy of the trial file, encrypted as the file is.
import { chmodSync, constants, copyFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Request } from '../../../core/service/api.ts';
import { discard, moveIntoPlace, onFile, temporaryBeside } from '../../files.ts';
import { requireNoFile } from '../../store/trial-file.ts';
import { besideTrial, destination } from '../session/destinations.ts';
import type { Environment } from '../session/environment.ts';
import { Session } from '../session/session.ts';

export const BACKUP_ENDING = '.dsmb-backup';

export async function backUp(session: Session, { out }: Request<'backup'>): Promise<{ file: string }> {
  session.require('backup-made');
  const file = destination(session.file.path, out, session.environment.now().toISOString().slice(0, 10), BACKUP_ENDING);
  requireNoFile(file);
  session.commit({ action: 'backup-made' });
  await session.file.copyTo(file);
  return { file };
}

/** Makes a new trial file, whose trail says that it was restored. Neither the backup nor any other file is changed. */
export async function restore(
  { file: backup, out, user, passphrase }: Request<'restore'>,
  environment: Environment,
): Promise<Session> {
  const path = resolve(out ?? besideTrial(backup, 'restored', '.dsmb'));
  requireNoFile(path);
  const temporary = temporaryBeside(path);
  try {
    onFile('copy', backup, () => copyFileSync(backup, temporary, constants.COPYFILE_EXCL));
    chmodSync(temporary, 0o600);
    const session = await Session.signIn(
      temporary,
      user,
      passphrase,
      { ...environment, interactive: false },
      resolve(backup),
    );
    try {
      session.commit({ action: 'backup-restored' });
    } finally {
      session.file.close();
    }
    moveIntoPlace(temporary, path);
  } finally {
    discard(temporary);
  }
  return Session.signIn(path, user, passphrase, environment);
}
