// The trail's head, as a report carries it in its keywords.
import { PDF } from '@libpdf/core';
import type { Upload } from '../../core/api.ts';
import { badInput } from '../../core/errors.ts';
import type { Anchor } from '../../core/present/closed-report.ts';

export const anchorKeyword = ({ uid, entry, hash, meeting }: Anchor) =>
  `dsmb-desk/${uid}/${entry}/${hash}/${meeting.replace(' ', '-')}`;

/** pdfkit writes each entry as an object of its own, which the library's getKeywords does not follow. */
function keywordsOf(pdf: PDF): string | undefined {
  const resolve = pdf.getObject.bind(pdf);
  return pdf.context.info.trailer.getDict('Info', resolve)?.getString('Keywords', resolve)?.asString();
}

export async function readAnchor({ file, bytes }: Upload): Promise<Anchor> {
  const keywords = await PDF.load(bytes).then(keywordsOf, () => undefined);
  const match = /^dsmb-desk\/([\w-]+)\/(\d+)\/(\w+)\/([\w-]*)$/.exec(keywords ?? '');
  if (!match) throw badInput(`${file} is not a report made by DSMB Desk.`);
  return { uid: match[1], entry: Number(match[2]), hash: match[3], meeting: match[4].replace('-', ' ') };
}
