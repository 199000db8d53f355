// What a user had typed and not saved when the window locked. It is sealed, and is part of no document.
import type { Request, Responses } from '../../../core/service/api.ts';
import { recordsUnder, sealedJson } from './ledger.ts';
import type { Session } from './session.ts';

export function keepUnsaved(session: Session, { texts }: Request<'keepUnsaved'>): void {
  session.require('unsaved-text-kept');
  session.commit(() => ({
    action: 'unsaved-text-kept',
    records: [sealedJson('unsaved', `${session.user.user}/${session.file.trial().head_entry + 1}`, texts)],
  }));
}

export function readUnsaved(session: Session): Responses['readUnsaved'] {
  const { file, user } = session;
  const last = recordsUnder(file, 'unsaved', user.user).findLast(({ entry }) => file.entry(entry)?.user === user.user);
  return last ? session.json(last.id) : {};
}
