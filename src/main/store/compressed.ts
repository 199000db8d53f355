// Compressing and hashing a large secret before its transaction, in steps that can be watched and cancelled.
import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { createDeflateRaw } from 'node:zlib';
import { type Compressed, DEFLATE_LEVEL } from './cipher.ts';

const STEP_BYTES = 1024 * 1024;

/** Node deflates on threads of its own. `onStep` may throw, to stop. */
export async function compress(
  content: Uint8Array,
  onStep: (fraction: number) => void,
): Promise<Compressed & { sha256: string }> {
  const [hash, deflated] = [createHash('sha256'), [] as Buffer[]];
  await pipeline(
    function* () {
      for (let at = 0; at < content.length; at += STEP_BYTES) {
        onStep(at / content.length);
        const piece = content.subarray(at, at + STEP_BYTES);
        hash.update(piece);
        yield piece;
      }
    },
    createDeflateRaw({ level: DEFLATE_LEVEL, chunkSize: 256 * 1024 }),
    async (pieces: AsyncIterable<Buffer>) => {
      for await (const piece of pieces) deflated.push(piece);
    },
  );
  return { deflated, sha256: hash.digest('hex') };
}
