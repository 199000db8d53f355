import { TextDecoder as StandardDecoder } from '@exodus/bytes/encoding.js';
import { badInput } from '../../core/base/errors.ts';

const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1257',
  'macintosh',
];

export const isAscii = (text: string) => !/\P{ASCII}/u.test(text);

/** By the tables of the WHATWG Encoding Standard. Node's own decoder departs from them, and not alike in every version. */
export function decoderOf(encoding: string): (bytes: Uint8Array) => string {
  const decoder = new StandardDecoder(encoding);
  return (bytes) => decoder.decode(bytes);
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of every Latin letter. */
function unicodeEncodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const [even, odd] = [0, 1].map(
    (parity) => bytes.subarray(0, 200).filter((byte, at) => byte === 0 && at % 2 === parity).length,
  );
  return Math.max(even, odd) < Math.min(bytes.length, 200) / 4 ? 'utf-8' : odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(unicodeEncodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** For plans and designs, which are JSON and so Unicode. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const text = decodeUnicode(bytes);
  if (text === undefined || text.includes('\0')) throw badInput(`${file} is not UTF-8 text. Save it again as UTF-8.`);
  return text;
}

export interface EncodingHints {
  /** The plan's code page, for files that are not Unicode. */
  encoding?: string;
  /** Folded words of the plan, such as its arms. */
  words?: Set<string>;
}

/** The code page in which most of the plan's accented words appear; `assumed` if none does. */
export function codePageOf(
  bytes: Uint8Array,
  { encoding, words = new Set() }: EncodingHints,
): { encoding: string; assumed: boolean } {
  if (encoding) return { encoding, assumed: false };
  const accented = [...words].filter((word) => !isAscii(word));
  const found = CODE_PAGES.map((page) => {
    const start = accented.length > 0 ? decoderOf(page)(bytes.subarray(0, 1e6)).toLowerCase() : '';
    return accented.filter((word) => start.includes(word)).length;
  });
  return { encoding: CODE_PAGES[found.indexOf(Math.max(...found))], assumed: Math.max(...found) === 0 };
}

export function decodeData(bytes: Uint8Array, file: string, hints: EncodingHints): { text: string; assumed: boolean } {
  const unicode = decodeUnicode(bytes);
  const page = unicode === undefined ? codePageOf(bytes, hints) : undefined;
  const text = unicode ?? decoderOf(page?.encoding ?? 'utf-8')(bytes);
  if (text.includes('\0')) {
    const line = text.slice(0, text.indexOf('\0')).split('\n').length;
    const isCutUtf16 = unicode === undefined && unicodeEncodingOf(bytes) !== 'utf-8' && bytes.length % 2 === 1;
    throw badInput(
      isCutUtf16
        ? `${file} is not a text file, or is UTF-16 text that has been cut short.`
        : `${file} is not plain text: line ${line} holds a zero byte. Export it again as CSV.`,
    );
  }
  return { text, assumed: page?.assumed ?? false };
}
