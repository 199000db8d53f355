import type { Request } from '../../core/api.ts';
import { refusal } from '../../core/errors.ts';
import { checkDeclaration } from '../../core/plan/declarations.ts';
import type { Band } from '../../core/plan/schema.ts';
import { requireReady } from '../../core/plan/sequence.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import type { Action } from '../../core/roles.ts';
import { declarationsFor, lookName, sealedJson, standingOf } from './ledger.ts';
import type { Session } from './session.ts';

const LOADS_DATA: string[] = ['data-checked', 'look-started'] satisfies Action[];

/** Even a pooled check shows responses, so it closes the time for declarations. */
function requireDataUnseen(session: Session, look: number): void {
  const loaded = session.file
    .trail()
    .find(({ action, meeting }) => LOADS_DATA.includes(action) && meeting === lookName(look));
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
    requireDataUnseen(session, look);
    return {
      action: 'band-declared',
      meeting: lookName(look),
      detail: { meaning: MEANINGS.declare },
      records: [sealedJson('declaration', `${lookName(look)}/${earlier.length + 1}`, declaration)],
    };
  });
}
