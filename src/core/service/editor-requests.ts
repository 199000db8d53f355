// What the plan editor asks beside its preview.
import * as z from 'zod';
import { isShallow, TOO_DEEP } from '../base/nesting.ts';
import type { Sizing } from '../plan/sizing.ts';
import type { SampleRows } from '../present/plan/sample-rows.ts';
import { held } from './held-requests.ts';

const draft = z.record(z.string(), z.unknown()).refine((value) => isShallow(value), TOO_DEEP);
const sample = z.object({ file: z.string(), bytes: z.instanceof(Uint8Array<ArrayBufferLike>), held: held.optional() });

export const EDITOR_REQUESTS = {
  sizeTest: z.strictObject({ plan: draft, test: z.int().min(0), answers: draft }),
  sampleRows: z.strictObject({
    files: z.array(sample),
    armColumns: z.array(z.string()),
    idColumns: z.array(z.string()),
  }),
};

export interface EditorResponses {
  sizeTest: Sizing;
  sampleRows: SampleRows[];
}
