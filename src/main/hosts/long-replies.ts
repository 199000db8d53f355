// A host's main thread takes seconds to pass on a large trial's results as objects, and a moment as a short string.
import { deflateSync } from 'node:zlib';

const LEAST_LENGTH = 200_000;

const isLostInJson = (value: unknown, isItem: boolean) =>
  typeof value === 'object' && value !== null
    ? !Array.isArray(value) && ![Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)
    : (typeof value === 'number' && !Number.isFinite(value)) || (value === undefined && isItem);

function survivesJson(value: unknown, isItem = true): boolean {
  if (isLostInJson(value, isItem)) return false;
  if (typeof value !== 'object' || value === null) return true;
  return Object.values(value).every((own) => survivesJson(own, Array.isArray(value)));
}

/** Undefined for a value that is short, or that JSON would change. */
export function packedIfLong(value: unknown): string | undefined {
  const json = survivesJson(value) ? JSON.stringify(value) : '';
  return json.length >= LEAST_LENGTH ? deflateSync(json, { level: 3 }).toString('base64') : undefined;
}
