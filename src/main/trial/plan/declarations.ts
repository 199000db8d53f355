import { refusal } from '../../../core/base/errors.ts';
import type { Band } from '../../../core/plan/schema.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { checkDeclaration } from '../../../core/rules/declarations.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import { requireReady } from '../../../core/rules/sequence.ts';
import type { Request } from '../../../core/service/api.ts';
import type { TrailRow } from '../../store/rows.ts';
import { declarationsFor, lookNumber, sealedJson, standingOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

const lookName = (look: number) => meetingName(lookNumber(look));

/** Even a pooled check shows responses, so it closes the time for declarations; so does a safety review since the last look. */
function requireDataUnseen(session: Session, look: number, since: number): void {
  const isLater = ({ entry, meeting }: TrailRow) =>
    meeting === lookName(look) || (entry > since && meeting?.startsWith('safety'));
  const loaded = session.file
    .trail()
    .find((row) => ['data-checked', 'look-started'].includes(row.action) && isLater(row));
  if (!loaded) return;
  throw refusal(
    `A declaration must not depend on the coming look's responses, and data for look ${look} have been loaded (entry ${loaded.entry} of the trail).`,
    'Take this look as it stands; declare for the one after it.',
  );
}

export function declare(session: Session, request: Request<'declare'>): void {
  session.requireSignature('band-declared', request.passphrase);
  session.commit(() => {
    const standing = standingOf(session);
    requireReady(standing);
    const look = standing.looks.length + 1;
    const earlier = declarationsFor(session, look);
    const declaration = checkDeclaration(standing.plan, request.declaration, (band: Band) => {
      const last = standing.looks.at(-1)?.result.bands.find(({ id }) => id === band.id);
      const dropped = last?.components.filter((component) => component.dropped).map(({ id }) => id) ?? [];
      return {
        spent: last?.alphaSpent ?? 0,
        dropped: [...dropped, ...earlier.flatMap((other) => (other.band === band.id && other.drop) || [])],
      };
    });
    requireDataUnseen(session, look, standing.looks.at(-1)?.entry ?? 0);
    return {
      action: 'band-declared',
      meeting: lookName(look),
      detail: { meaning: MEANINGS.declare },
      records: [sealedJson('declaration', `${lookName(look)}/${earlier.length + 1}`, declaration)],
    };
  });
}
