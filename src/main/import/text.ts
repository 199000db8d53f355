import { badInput } from '../../core/errors.ts';

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
}

/** UTF-8, or UTF-16 with a byte-order mark. A code page cannot be told from the bytes, so it is refused. */
export function decodeText(bytes: Uint8Array, file: string): string {
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text;
  } catch {
    // Reported below, with the remedy.
  }
  throw badInput(`${file} is not UTF-8 text. Save it again as UTF-8.`);
}
