// The limit for all the files of a transfer together, which are held in memory.
import { badInput } from '../base/errors.ts';

const LEAST_LIMIT = 4e9;

/** From here on, memory is saved at some cost in speed. */
export const LARGE_BYTES = 100e6;

export const sizeOf = (files: { bytes: Uint8Array }[]) => files.reduce((total, { bytes }) => total + bytes.length, 0);

/** `memory` is the computer's, in bytes. The other half is for the tables that are read from the files. */
export function requireTransferFits(bytes: number, memory: number): void {
  const limit = Math.max(LEAST_LIMIT, memory / 2);
  if (bytes <= limit) return;
  const [size, most] = [Math.ceil(bytes / 1e6), Math.floor(limit / 1e6)].map((own) => own.toLocaleString('en-US'));
  throw badInput(
    `The files come to ${size} MB, and the limit for a whole transfer on this computer is ${most} MB. Leave out the files that the plan does not use.`,
  );
}
