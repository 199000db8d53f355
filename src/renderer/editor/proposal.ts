// Taking what the sample files suggest into a draft.
import type { Proposal, Sample } from '../../core/transfer/propose/mapping.ts';
import { type Draft, isBranch, keysAt, setAt, valueAt } from './fields.ts';
import type { Begun } from './state.ts';

const NEEDED = { subjects: ['table', 'id', 'arm', 'entry'], safety: ['table', 'date', 'term'] };

/** A proposal leaves empty what it cannot tell. The value "" in a row filter is a code, and stays. */
const withoutBlanks = (part: object) =>
  JSON.parse(JSON.stringify(part), function (this: unknown, key, value: unknown) {
    const isBlank = value === '' && ['id', 'arm', 'entry', 'control', 'date', 'term'].includes(key);
    return isBlank || (key === 'treatments' && keysAt(value, []).length === 0) ? undefined : value;
  }) as Draft;

/** Only parts that are still empty are filled. Which endpoint is primary is the statistician's to say. */
export function fillEmptyParts(state: Begun, proposal: Proposal): void {
  const { plan } = state;
  const isEmpty = (key: string) => (isBranch(plan[key]) ? keysAt(plan, [key]).length === 0 : plan[key] === undefined);
  const parts = Object.entries(withoutBlanks(proposal)).filter(([key]) => !['notes', 'endpoints'].includes(key));
  for (const [key, part] of parts.filter(([key]) => isEmpty(key))) {
    plan[key] = part;
    const needed = valueAt(NEEDED, [key]) as string[] | undefined;
    if (needed?.every((own) => valueAt(part, [own]))) state.proposed.push(key);
  }
}

/** Its name and importance stay, and so does the direction of benefit, which no file can tell. */
export function takeEndpoint(state: Begun, id: string, proposed: object): void {
  const { label, importance, better } = valueAt(state.plan, ['endpoints', id]) as Draft;
  setAt(state.plan, ['endpoints', id], withoutBlanks({ ...proposed, label, importance, better }));
  if (!state.proposed.includes('endpoints')) state.proposed.push('endpoints');
}

export const takeProposal = ({ plan }: Begun, proposal: Proposal) =>
  void Object.assign(plan, withoutBlanks({ ...proposal, notes: undefined }));

export function keepHeaders(state: Begun, samples: Sample[]): void {
  state.headers = samples.map(({ name, columns }) => ({ name, columns: columns.map((column) => column.name) }));
}
