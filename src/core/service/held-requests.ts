// A window sends a large file ahead, in pieces, and its requests then name the file that the service holds.
import * as z from 'zod';

const id = z.int().min(1);

/** In an upload, whose `bytes` are then empty. */
export const held = z.strictObject({ id, size: z.int().min(0) });

export const HELD_REQUESTS = {
  holdFile: z.strictObject({ file: z.string(), size: held.shape.size }),
  /** In order, from the file's start. */
  addPiece: z.strictObject({ id, bytes: z.instanceof(Uint8Array<ArrayBufferLike>) }),
  releaseFile: z.strictObject({ id }),
};

export interface HeldResponses {
  holdFile: z.output<typeof held>;
  addPiece: null;
  releaseFile: null;
}
