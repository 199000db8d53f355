// The trail's head, as a report carries it in its keywords.
import type { PDF } from '@libpdf/core';
import * as z from 'zod';
import { badInput } from '../../core/base/errors.ts';
import type { Anchor } from '../../core/present/report/reports.ts';
import type { Upload } from '../../core/service/api.ts';
import { loadPdf } from './protection.ts';

const PREFIX = 'dsmb-desk:';

const anchorSchema = z.object({
  uid: z.string(),
  entry: z.int(),
  hash: z.string(),
  trial: z.string(),
  kind: z.string(),
  meeting: z.string().nullable(),
});

export const anchorKeyword = (anchor: Anchor) => PREFIX + Buffer.from(JSON.stringify(anchor)).toString('base64url');

function anchorIn(pdf: PDF): Anchor | undefined {
  // pdfkit writes each entry as an object of its own, which the library's getKeywords does not follow.
  const resolve = pdf.getObject.bind(pdf);
  try {
    const keywords =
      pdf.context.info.trailer.getDict('Info', resolve)?.getString('Keywords', resolve)?.asString() ?? '';
    return anchorSchema.parse(JSON.parse(Buffer.from(keywords.slice(PREFIX.length), 'base64url').toString()));
  } catch {
    return undefined;
  }
}

export async function readAnchor({ file, bytes }: Upload, password?: string): Promise<Anchor> {
  const pdf = await loadPdf(bytes, password).catch(() => undefined);
  if (pdf?.isEncrypted && !pdf.isAuthenticated)
    throw badInput(`${file} is protected${password ? ', and that is not its password' : '. Give its password'}.`);
  const anchor = pdf && anchorIn(pdf);
  if (!anchor) throw badInput(`${file} is not a report made by DSMB Desk.`);
  return anchor;
}
