import { type PDF, PdfArray, PdfDict, type PdfObject, PdfRef } from '@libpdf/core';
import { type Credentials, signerFor } from './credentials.ts';
import { loadPdf } from './protection.ts';

/**
 * The library counts whatever it has decrypted as changed, and would write it again: pages, and earlier signatures too.
 * So every object is read once and marked unchanged. It also warns that it cannot decrypt a signature's value, which is
 * never encrypted (ISO 32000-2, 7.6.2).
 */
function markUnchanged(pdf: PDF): void {
  const waiting: (PdfObject | null)[] = [pdf.context.info.trailer];
  const seen = new Set<PdfObject>();
  const { warn } = console;
  console.warn = () => undefined;
  try {
    for (const object of waiting) {
      if (!object || seen.has(object)) continue;
      seen.add(object);
      if (object instanceof PdfRef) waiting.push(pdf.getObject(object));
      if (object instanceof PdfDict) for (const [, value] of object) waiting.push(value);
      if (object instanceof PdfArray) for (const item of object) waiting.push(item);
      if (object instanceof PdfDict || object instanceof PdfArray) object.clearDirty();
    }
  } finally {
    console.warn = warn;
  }
}

/** PAdES B-B: the higher levels need a time-stamping service, and so a network. */
export async function signPdf(
  bytes: Uint8Array,
  credentials: Credentials,
  { meaning, time, password }: { meaning: string; time: Date; password?: string },
): Promise<Uint8Array> {
  const pdf = await loadPdf(bytes, password);
  if (pdf.isEncrypted) markUnchanged(pdf);
  // The room left for the signature is the one part of the file that it does not cover, so little is spare.
  const estimatedSize = credentials.certificates.join('').length + 1536;
  const options = { signer: await signerFor(credentials), reason: meaning, signingTime: time, estimatedSize };
  return (await pdf.sign({ ...options, subFilter: 'ETSI.CAdES.detached', level: 'B-B' })).bytes;
}
