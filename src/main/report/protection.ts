// A report's password: AES-256 under revision 6 of the standard security handler (ISO 32000-2, 7.6.4).
import { PDF, PdfDict, PdfName, PdfNumber } from '@libpdf/core';

/** Readers normalise what is typed, and the library does not. */
const prepared = (password: string) => password.normalize('NFKC');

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

/** The owner's password, which would lift the permissions, is random and is not kept. */
export async function protect(bytes: Uint8Array, password: string): Promise<Uint8Array> {
  const pdf = await loadPdf(bytes);
  // How a PDF 1.7 file declares revision 6.
  const level = PdfDict.of({ BaseVersion: PdfName.of('1.7'), ExtensionLevel: PdfNumber.of(8) });
  pdf.getCatalog().set('Extensions', PdfDict.of({ ADBE: level }));
  pdf.setProtection({ userPassword: prepared(password), permissions: PERMISSIONS });
  return pdf.save();
}
