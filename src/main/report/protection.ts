// A report's password: AES-256 under revision 6 of the standard security handler (ISO 32000-2, 7.6.4).
import { PDF, PdfDict, PdfName, PdfNumber } from '@libpdf/core';

/** Such as a soft hyphen, Persian's non-joiner and an emoji's selector (RFC 3454, B.1). */
const INVISIBLE = /[\u00ad\u1806\u2060\ufeff]|\u034f|[\u180b-\u180d]|\u200c|\u200d|[\ufe00-\ufe0f]/g;

/** SASLprep's mapping (RFC 4013), which the standard asks of readers and the library leaves out. An empty one would open for anyone. */
const prepared = (password: string) =>
  password
    .replace(/[\u1680\u200b]/g, ' ')
    .replace(INVISIBLE, '')
    .normalize('NFKC') || password;

export const loadPdf = (bytes: Uint8Array, password?: string) =>
  PDF.load(new Uint8Array(bytes), { credentials: password && prepared(password) });

/** Signing a field counts as filling in a form. */
const PERMISSIONS = {
  print: true,
  printHighQuality: true,
  copy: true,
  accessibility: true,
  fillForms: true,
  annotate: false,
  modify: false,
  assemble: false,
};

/**
 * The owner's password, which lifts the permissions, is random and is not kept. But many readers take a password just as
 * it is typed, so where preparing changes it, the typed form takes the owner's place.
 */
export async function protect(bytes: Uint8Array, password: string): Promise<Uint8Array> {
  const pdf = await loadPdf(bytes);
  // How a PDF 1.7 file declares revision 6.
  const level = PdfDict.of({ BaseVersion: PdfName.of('1.7'), ExtensionLevel: PdfNumber.of(8) });
  pdf.getCatalog().set('Extensions', PdfDict.of({ ADBE: level }));
  const userPassword = prepared(password);
  const ownerPassword = userPassword === password ? undefined : password;
  pdf.setProtection({ userPassword, ownerPassword, permissions: PERMISSIONS });
  return pdf.save();
}
