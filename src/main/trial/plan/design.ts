// Work on a design, which touches no trial's data.
import { badInput } from '../../../core/base/errors.ts';
import { bootstrapTail, parseTailQuestion } from '../../../core/inference/tilted-bootstrap.ts';
import { computeBounds, parseDesign } from '../../../core/plan/design-file.ts';
import { computeGraphBounds, parseGraphDesign } from '../../../core/plan/graph-file.ts';
import { boundsBlocks, graphBoundsBlocks } from '../../../core/present/plan/bounds.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { proposeMapping } from '../../../core/transfer/propose/mapping.ts';
import { decodeText } from '../../import/text.ts';
import type { Job } from '../session/environment.ts';

export function bounds({ design: { file, bytes } }: Request<'bounds'>): Responses['bounds'] {
  const source = decodeText(bytes, file);
  // No other design has this key, nor any text that could hold it.
  if (/"graph"\s*:/.test(source)) {
    const computed = computeGraphBounds(parseGraphDesign(source, file));
    return { bounds: computed, blocks: graphBoundsBlocks(computed) };
  }
  const design = parseDesign(source, file);
  const computed = computeBounds(design);
  return { bounds: computed, blocks: boundsBlocks(design, computed) };
}

export async function propose({ files }: Request<'propose'>, job: Job): Promise<Responses['propose']> {
  const samples = await (await import('../../compute/pool.ts')).onImportThread('samples', files, job);

  if (samples.length === 0) throw badInput('The files hold no table.');
  return { samples, proposal: proposeMapping(samples) };
}

export const tail = ({ question: { file, bytes } }: Request<'tail'>) =>
  bootstrapTail(parseTailQuestion(decodeText(bytes, file), file));
