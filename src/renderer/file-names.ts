// Which file a table's pattern points to. This only fills lists and hints; the service decides what is read.
import { fold } from '../core/data/table.ts';

export const withoutEnding = (file: string) => file.replace(/(?<=.)\.[^.]*$/, '');

/** With * and ?. `reached[n]` says whether the signs so far can cover the first n letters. */
export function fits(pattern: string, name: string): boolean {
  const letters = Array.from(fold(name));
  let reached = [true, ...letters.map(() => false)];
  for (const sign of fold(pattern)) {
    const [before, first] = [reached, reached.indexOf(true)];
    reached = before.map((_, n) =>
      sign === '*' ? first >= 0 && n >= first : n > 0 && before[n - 1] && (sign === '?' || sign === letters[n - 1]),
    );
  }
  return reached[letters.length];
}
