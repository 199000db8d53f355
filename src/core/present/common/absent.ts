import { series } from '../../base/words.ts';

export const looksText = (looks: number[]) => `look${looks.length > 1 ? 's' : ''} ${series(looks.map(String))}`;

/** Why a figure is absent, from the reason at each look so far. `what` is such as "no repeated p-value". */
export function absenceText(what: string, reasons: (string | null | undefined)[]): string {
  const numbered = reasons.flatMap((reason, index) => (reason ? [{ reason, look: index + 1 }] : []));
  return [...Map.groupBy(numbered, ({ reason }) => reason)]
    .map(([reason, own]) => {
      const where = own.length < reasons.length ? ` at ${looksText(own.map(({ look }) => look))}` : '';
      return `There is ${what}${where}, because ${reason}.`;
    })
    .join(' ');
}
