// Text to lines: where they break (UAX #14), and in what order their characters stand (UAX #9).
import bidiFactory from 'bidi-js';
import { LineBreaker } from 'linebreak';
import { hasRightToLeft, isolated, runsRightToLeft } from '../../core/present/common/scripts.ts';

const bidi = bidiFactory();
const graphemes = new Intl.Segmenter('en');

/** Text of one direction, in the order in which it is read. */
export interface Run {
  text: string;
  backwards: boolean;
}

export interface Line {
  /** From left to right. */
  runs: Run[];
  /** It is one of several in a paragraph that starts at the right. */
  fromRight: boolean;
}

type Fits = (text: string) => boolean;

const charactersOf = (text: string) => Array.from(graphemes.segment(text), ({ segment }) => segment);

/** As much as fits on each line. A word that fits on none is broken between characters. */
function wrapped(paragraph: string, fits: Fits): string[] {
  if (paragraph.length < 400 && fits(paragraph)) return [paragraph];
  const lines = [''];
  for (const { substring } of new LineBreaker(paragraph))
    for (const piece of fits(substring.trimEnd()) ? [substring] : charactersOf(substring)) {
      const line = lines[lines.length - 1];
      if (line && piece.trim() && !fits((line + piece).trimEnd())) lines.push(piece);
      else lines[lines.length - 1] += piece;
    }
  return lines;
}

/** Levels belong to the whole paragraph, and the order is then found for each line. */
function reordered(paragraph: string, lines: string[]): Run[][] {
  const { levels } = bidi.getEmbeddingLevels(paragraph, 'ltr');
  let start = 0;
  return lines.map((line) => {
    let end = line.length;
    while (end > 0 && /[\s\p{Bidi_Control}]/u.test(line[end - 1])) end--;
    const text = line.slice(0, end);
    const own = levels.slice(start, start + text.length);
    start += line.length;
    const paragraphs = [{ start: 0, end: text.length - 1, level: 0 }];
    const spans: { from: number; to: number; level: number }[] = [];
    for (const index of bidi.getReorderedIndices(text, { levels: own, paragraphs })) {
      const last = spans.at(-1);
      if (last?.level !== own[index] || (index !== last.to && index !== last.from - 1))
        spans.push({ from: index, to: index + 1, level: own[index] });
      else [last.from, last.to] = [Math.min(last.from, index), Math.max(last.to, index + 1)];
    }
    return spans.map(({ from, to, level }) => {
      const [part, backwards] = [text.slice(from, to), level % 2 === 1];
      return { text: backwards ? part.replace(/\p{Bidi_Mirrored}/gu, mirrored) : part, backwards };
    });
  });
}

const mirrored = (character: string) => bidi.getMirroredCharacter(character) ?? character;

function shortened(paragraph: string, fits: Fits): string {
  let kept = '';
  for (const character of charactersOf(paragraph)) {
    if (!fits(`${kept}${character}…`)) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}

/** With `most`, the last line that is kept ends in an ellipsis if any text is left out. */
export function linesOf(text: string, fits: Fits, most = Infinity): Line[] {
  const lines: Line[] = [];
  const paragraphs = text.split('\n');
  for (const [place, plain] of paragraphs.entries()) {
    const isMixed = hasRightToLeft(plain);
    const paragraph = isMixed ? isolated(plain) : plain;
    let own = wrapped(paragraph, fits);
    const room = most - lines.length;
    if (own.length > room || (own.length === room && place < paragraphs.length - 1))
      own = [...own.slice(0, room - 1), shortened(own.slice(room - 1, room + 1).join(''), fits)];
    const fromRight = isMixed && own.length > 1 && runsRightToLeft(plain);
    const ordered = isMixed
      ? reordered(own.join(''), own)
      : own.map((line) => [{ text: line.trimEnd(), backwards: false }]);
    for (const runs of ordered) lines.push({ runs, fromRight });
    if (lines.length >= most) break;
  }
  return lines;
}
