import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitRows } from '../../../src/main/import/delimited.ts';
import { decodeData } from '../../../src/main/import/text.ts';
import { decodePieces } from '../../../src/main/import/text-pieces.ts';

// Each expected value is what the same bytes give when read whole.
function outcome(work) {
  try {
    return work();
  } catch (error) {
    return error.message;
  }
}

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 60, size: 'max' });

test('text in pieces has the rows, warnings and errors of the whole, wherever its quotation marks fall', () => {
  const split = (pieces, delimiter) =>
    outcome(() => {
      const seen = [];
      const keep = (...values) => seen.push(values);
      splitRows(pieces.values(), delimiter, 'a.csv', keep, keep);
      return seen;
    });
  const texts = textOf('a', ' ', ',', '\t', '"', '""', '\n', ',"', '"\n', 'a,b,c\n', 'a\tb\tc\n');
  const property = fc.property(
    texts,
    fc.constantFrom(',', '\t'),
    fc.integer({ min: 1, max: 4 }),
    (text, mark, most) => {
      const pieces = text.match(new RegExp(`(?:[^\\n]*\\n|[^\\n]+$){1,${most}}`, 'g')) ?? [];
      expect(split(pieces, mark)).toEqual(split([text], mark));
    },
  );
  fc.assert(property, { numRuns: 3000, seed: 1 });
});

test('bytes decoded in pieces give the text of the whole, in each encoding', () => {
  const writers = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  ];
  const texts = textOf('a', 'b,', '\n', '\r\n', 'é', '\x80', '\uFEFF', '上', '😀');
  const pages = fc.constantFrom(undefined, 'windows-1251', 'shift_jis');
  const property = fc.property(texts, fc.constantFrom(...writers), pages, (text, write, encoding) => {
    const inPieces = () => {
      const { pieces, assumed } = decodePieces(write(text), 'a.csv', { encoding }, 4);
      const texts = [...pieces()].map((piece) => piece.text);
      expect(texts.slice(0, -1).filter((own) => !own.endsWith('\n'))).toEqual([]);
      return { text: texts.join(''), assumed };
    };
    expect(outcome(inPieces)).toEqual(outcome(() => decodeData(write(text), 'a.csv', { encoding })));
  });
  fc.assert(property, { numRuns: 2000, seed: 1 });
});
