// A term of special interest that is spelt otherwise in the data would count nobody.
import { listed, quote } from '../data/findings.ts';
import type { Sheet } from '../data/sheet.ts';
import { lookAlike } from '../data/spellings.ts';
import { fold } from '../data/table.ts';
import type { SafetyPlan } from '../plan/schema.ts';

const lettersOf = (term: string) =>
  fold(term)
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** One slip changes at most two neighbouring letters. This spares nearly all of the slower comparisons. */
function mayBeAlike(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a.length > b.length ? b.endsWith(a.slice(at + 1)) : a.endsWith(b.slice(at + 2));
}

export function warnOfNearTerms({ groups }: SafetyPlan, terms: string[], sheet: Sheet): void {
  if (!groups) return;
  const present = [...new Set(terms)].sort().map((term) => ({ term, key: fold(term), letters: lettersOf(term) }));
  const keys = new Set(present.map(({ key }) => key));
  for (const [name, codes] of Object.entries(groups)) {
    const own = new Set(codes.map((code) => fold(String(code))));
    const near = codes.map(String).flatMap((code) => {
      if (keys.has(fold(code))) return [];
      const letters = lettersOf(code);
      return present
        .filter((other) => mayBeAlike(letters, other.letters) && !own.has(other.key) && lookAlike(code, other.term))
        .map(({ term }) => `${quote(code)} is like ${quote(term)}`);
    });
    if (near.length > 0)
      sheet.note(
        'warning',
        `The group ${quote(name)} in safety.groups has terms that match no adverse event, but nearly do: ${listed(near)}. Those events are not counted in it.`,
      );
  }
}
