// A file's text, some lines at a time. As one string it would take up to twice the file's size, and as much again for each copy.
import { isUtf8 } from 'node:buffer';
import { codePageOf, decodeData, decoderOf, type EncodingHints } from './text.ts';

/** Each piece but the last ends in \n. `fraction` is how much of the whole lies before it. */
export type Pieces = () => Iterable<{ text: string; fraction: number }>;

const PIECE_LENGTH = 1_000_000;

/** In these a byte means the same wherever it stands. */
const SINGLE_BYTE = /^(windows-125\d|iso-8859-\d+|macintosh)$/i;

const piecesOf = (whole: string | Buffer, length: number, read: (start: number, end: number) => string): Pieces =>
  function* () {
    for (let start = 0, end; start < whole.length; start = end) {
      end = whole.indexOf('\n', start + length) + 1 || whole.length;
      yield { text: read(start, end), fraction: start / whole.length };
    }
  };

/** The same text as `decodeData` gives. */
export function decodePieces(
  content: Uint8Array,
  file: string,
  hints: EncodingHints,
  length = PIECE_LENGTH,
): { pieces: Pieces; assumed: boolean } {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  // UTF-16 has zero bytes, or starts with 0xFE or 0xFF.
  if (bytes.length > length && bytes[0] < 0xfe && !bytes.includes(0)) {
    if (isUtf8(bytes)) {
      const own = bytes.subarray(bytes.toString('utf8', 0, 3) === '\uFEFF' ? 3 : 0);
      return { pieces: piecesOf(own, length, (start, end) => own.toString('utf8', start, end)), assumed: false };
    }
    const { encoding, assumed } = codePageOf(bytes, hints);
    const decode = decoderOf(encoding);
    if (SINGLE_BYTE.test(encoding))
      return { pieces: piecesOf(bytes, length, (start, end) => decode(bytes.subarray(start, end))), assumed };
  }
  const { text, assumed } = decodeData(content, file, hints);
  return { pieces: piecesOf(text, length, (start, end) => text.slice(start, end)), assumed };
}
