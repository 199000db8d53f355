// Work on a design, which touches no trial's data.
import type { Request, Responses } from '../../core/api.ts';
import { computeBounds, parseDesign } from '../../core/boundaries/design-file.ts';
import { boundsBlocks } from '../../core/present/bounds.ts';
import { decodeText } from '../import/text.ts';

export function bounds({ design: { file, bytes } }: Request<'bounds'>): Responses['bounds'] {
  const design = parseDesign(decodeText(bytes, file), file);
  const computed = computeBounds(design);
  return { bounds: computed, blocks: boundsBlocks(design, computed) };
}
