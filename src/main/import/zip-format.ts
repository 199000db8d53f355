// The entries of a zip file (PKWARE's APPNOTE). The library for workbooks checks neither sizes nor checksums.
import { isUtf8 } from 'node:buffer';
import { crc32, inflateRawSync } from 'node:zlib';
import { badInput, DeskError } from '../../core/base/errors.ts';
import { LIMITS } from '../../core/data/table.ts';

interface Entry {
  path: string;
  encrypted: boolean;
  method: number;
  checksum: number;
  packedBytes: number;
  header: number;
}

const [STORED, DEFLATED] = [0, 8];
const IN_ZIP64 = 0xffffffff;
const EXTRA = { zip64: 1, unicodePath: 0x7075 };
/** Its upper half, which has the accented letters of code page 437 in the same places. */
const CODE_PAGE_850 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0';

const damaged = (file: string) => badInput(`${file} cannot be unpacked. It may be damaged or cut short.`);

/** Empty where the entry at `at` lacks it. */
function extraField(bytes: Buffer, at: number, id: number): Buffer {
  let extra = at + 46 + bytes.readUInt16LE(at + 28);
  for (const end = extra + bytes.readUInt16LE(at + 30); extra + 4 <= end;) {
    const next = extra + 4 + bytes.readUInt16LE(extra + 2);
    if (bytes.readUInt16LE(extra) === id) return bytes.subarray(extra + 4, next);
    extra = next;
  }
  return Buffer.alloc(0);
}

/** Windows writes names in the code page of DOS. Some programs add them in UTF-8, after a version and a checksum. */
function pathOf(name: Buffer, unicode: Buffer): string {
  if (unicode.length > 5 && unicode.readUInt32LE(1) === crc32(name)) return unicode.toString('utf8', 5);
  if (isUtf8(name)) return name.toString();
  return Array.from(name, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : CODE_PAGE_850[byte - 0x80])).join('');
}

/** The size, packed size and place of the entry at `at`. Those that need 64 bits are in an extra field. */
function extentOf(bytes: Buffer, at: number): number[] {
  const extra = extraField(bytes, at, EXTRA.zip64);
  let wide = 0;
  return [24, 20, 42]
    .map((field) => bytes.readUInt32LE(at + field))
    .map((value) => (value === IN_ZIP64 ? Number(extra.readBigUInt64LE(8 * wide++)) : value));
}

export function entriesOf(bytes: Buffer, file: string): Entry[] {
  const end = bytes.lastIndexOf('PK\x05\x06', -22, 'latin1');
  if (end < 0) throw damaged(file);
  const end64 = end >= 20 && bytes.readUInt32LE(end - 20) === 0x07064b50 && Number(bytes.readBigUInt64LE(end - 12));
  const count = end64 ? Number(bytes.readBigUInt64LE(end64 + 32)) : bytes.readUInt16LE(end + 10);
  let at = end64 ? Number(bytes.readBigUInt64LE(end64 + 48)) : bytes.readUInt32LE(end + 16);
  const entries: Entry[] = [];
  while (bytes.readUInt32LE(at) === 0x02014b50) {
    const name = bytes.subarray(at + 46, at + 46 + bytes.readUInt16LE(at + 28));
    const [, packedBytes, header] = extentOf(bytes, at);
    entries.push({
      path: pathOf(name, extraField(bytes, at, EXTRA.unicodePath)).replaceAll('\\', '/'),
      encrypted: (bytes[at + 8] & 1) === 1,
      method: bytes.readUInt16LE(at + 10),
      checksum: bytes.readUInt32LE(at + 16),
      packedBytes,
      header,
    });
    at += 46 + name.length + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  }
  if (entries.length !== count) throw damaged(file);
  return entries;
}

export function contentOf(bytes: Buffer, entry: Entry, file: string, room: number): Buffer {
  const { encrypted, method, header, packedBytes, checksum } = entry;
  if (encrypted) throw badInput(`${file} is protected by a password. Unpack the archive first, and give its files.`);
  if (method !== STORED && method !== DEFLATED)
    throw badInput(`${file} is compressed by a method other than Deflate. Unpack the archive first.`);
  const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
  const packed = bytes.subarray(start, start + packedBytes);
  const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: room + 1 });
  if (content.length > room) throw overLimit(file);
  if (crc32(content) !== checksum) throw damaged(file);
  return content;
}

const overLimit = (file: string) =>
  badInput(`${file} takes what is unpacked past the limit of ${LIMITS.fileBytes / 1e6} MB. Unpack the archive first.`);

export function orDamaged<Value>(file: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof DeskError) throw error;
    throw (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE' ? overLimit(file) : damaged(file);
  }
}
