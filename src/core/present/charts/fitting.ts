// Users' text, made to fit the room that a chart has for it.

type Fits = (text: string) => boolean;

/** In font sizes, where there is nothing to measure with. Scripts from U+2E80 on are square. */
export const roughWidth = (text: string) =>
  [...text].reduce((width, letter) => width + (letter >= '\u2e80' ? 1 : /\p{Lu}/u.test(letter) ? 0.68 : 0.52), 0);

/** The most letters, from 1 to `most`, that fit. */
function mostThatFit(most: number, fits: (count: number) => boolean): number {
  let [low, high] = [1, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (fits(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Broken at spaces where there are any. What does not fit in `most` lines is cut short. */
export function wrapped(text: string, fits: Fits, most: number): string[] {
  if (fits(text)) return text ? [text] : [];
  const letters = [...text];
  const start = (count: number) => letters.slice(0, count).join('').trim();
  if (most <= 1) return [`${start(mostThatFit(letters.length, (count) => fits(`${start(count)}…`)))}…`];
  const room = mostThatFit(letters.length, (count) => fits(start(count)));
  const end = letters.lastIndexOf(' ', room) + 1 || room;
  return [start(end), ...wrapped(letters.slice(end).join(''), fits, most - 1)];
}

/** In the middle, since a dose or a level often comes last. */
function shortened(text: string, fits: Fits): string {
  if (fits(text)) return text;
  const letters = [...text];
  const ends = (count: number) => `${letters.slice(0, count).join('').trim()}…${letters.slice(-count).join('').trim()}`;
  return ends(mostThatFit(letters.length >> 1, (count) => fits(ends(count))));
}

/** One line each. Labels that would come out alike start at the word in which they differ. */
export function fitted(labels: string[], fits: Fits): string[] {
  const short = labels.map((label) => shortened(label, fits));
  return labels.map((label, index) => {
    const twins = labels.filter((other, place) => other !== label && short[place] === short[index]);
    if (twins.length === 0) return short[index];
    let shared = 0;
    while (twins.every((other) => other[shared] === label[shared])) shared++;
    const word = label.lastIndexOf(' ', shared - 1) + 1;
    return wrapped(`…${label.slice(shared - word < 10 ? word : shared)}`, fits, 1)[0];
  });
}
