// Whoever has a protected PDF can guess at its password quickly and without limit.
const SHORTEST = 12;
const SHORTEST_NUMBER = 20;
const RUNS = ['abcdefghijklmnopqrstuvwxyz', '01234567890', 'qwertyuiop', 'asdfghjkl', 'zxcvbnm'];
const FIRST_GUESSES = /p[a@]ssw[o0]rd|passphrase|letmein|welcome|dsmb/g;

const isRun = (three: string[]) =>
  RUNS.some((run) => run.includes(three.join('')) || run.includes(three.toReversed().join('')));

/** Without what a guesser gets for nothing: the first words tried, repeats, and runs along the alphabet or keyboard. */
function essence(password: string): string[] {
  const letters = [...password.replace(FIRST_GUESSES, '*').replace(/(.{2,}?)\1+|(.)\2{2,}/gu, '$1$2')];
  return letters.filter((_, index) => index < 2 || !isRun(letters.slice(index - 2, index + 1)));
}

/** Why a report's password is weak, if it plainly is. It knows no dictionary. */
export function passwordWeakness(password: string): string | undefined {
  const plain = password.normalize('NFKC').toLowerCase().slice(0, 127);
  const advice = 'A few unrelated words serve well.';
  if ([...plain].length < SHORTEST) return `The password has fewer than ${SHORTEST} characters. ${advice}`;
  const needed = /\p{L}/u.test(plain) ? SHORTEST - 2 : SHORTEST_NUMBER;
  return essence(plain).length < needed ? `The password is easy to guess. ${advice}` : undefined;
}
