// Choices for a band's next look, made before that look's data are loaded (Hu and Lagakos, sections 3 and 6).
import { badInput, refusal } from '../base/errors.ts';
import { domainFault } from '../plan/consistency.ts';
import { type Declaration, declarationSchema } from '../plan/declaration.ts';
import type { Band, Plan } from '../plan/schema.ts';

/** Where a band stands before its next look. */
export interface BandStanding {
  spent: number;
  dropped: string[];
}

const notAllowed = (band: Band, what: string, key: string) =>
  refusal(
    `The plan does not let band "${band.id}" declare ${what} (plan key mayDeclare.${key}).`,
    'The planned rule applies.',
  );

function checkDomain(band: Band, domain: NonNullable<Declaration['domain']>): void {
  const within = band.mayDeclare?.domain;
  if (!within) throw notAllowed(band, 'a domain', 'domain');
  const fault = domainFault(domain);
  if (fault) throw badInput(`The domain ${fault}.`);
  const times = 'at' in domain ? domain.at : [domain.from, domain.to];
  if (times.some((time) => time < within.from || time > within.to)) {
    throw refusal(
      `The plan keeps a declared domain between ${within.from} and ${within.to}.`,
      'Choose times in that range.',
    );
  }
}

function checkAlpha(band: Band, alpha: number, { spent }: BandStanding): void {
  if (!band.mayDeclare?.alpha) throw notAllowed(band, 'a share of alpha', 'alpha');
  const left = Number((band.alpha - spent).toPrecision(10));
  if (alpha > left)
    throw refusal(`Band "${band.id}" has only ${left} of its alpha left.`, 'Declare no more than that.');
}

function checkDrop(band: Band, drop: string[], { dropped }: BandStanding): void {
  if (!band.mayDeclare?.drop) throw notAllowed(band, 'that a component is dropped', 'drop');
  if (band.components?.every(({ id }) => drop.includes(id) || dropped.includes(id))) {
    throw refusal('A joint band keeps at least one component.', 'Drop fewer.');
  }
}

/** The declaration, if it is well formed and the plan allows it. */
export function checkDeclaration(plan: Plan, input: unknown, standingOf: (band: Band) => BandStanding): Declaration {
  const { data: declaration, error } = declarationSchema.safeParse(input);
  if (!declaration)
    throw badInput(
      `The declaration's ${error.issues.map(({ path }) => path[0]).join(' and ')} is missing or not valid.`,
    );
  const band = plan.bands.find(({ id }) => id === declaration.band);
  if (!band) throw badInput(`The plan has no band "${declaration.band}".`);
  const { domain, component, alpha, drop } = declaration;
  if (!domain && alpha === undefined && !drop)
    throw badInput('Declare a domain, a share of alpha or a component to drop.');
  if (component !== undefined && !domain) throw badInput('A component is named only to give it a domain.');
  const unknown = [...(drop ?? []), component].find(
    (name) => name !== undefined && !band.components?.some(({ id }) => id === name),
  );
  if (unknown !== undefined) throw badInput(`Band "${band.id}" has no component "${unknown}".`);
  if (domain) checkDomain(band, domain);
  if (alpha !== undefined) checkAlpha(band, alpha, standingOf(band));
  if (drop) checkDrop(band, drop, standingOf(band));
  return declaration;
}
