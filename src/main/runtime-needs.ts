// What the product needs of Node. Without these it would crash with no message, or read data differently.

/** A module whose one function returns a vector. */
const USES_SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

export interface Runtime {
  versions: Record<string, string | undefined>;
  WebAssembly?: { validate(bytes: Uint8Array<ArrayBuffer>): boolean };
}

const thisRuntime = (): Runtime => ({
  versions: process.versions,
  WebAssembly: (globalThis as Partial<Runtime>).WebAssembly,
});

export function runtimeProblem({ versions, WebAssembly } = thisRuntime()): string | undefined {
  const needs = {
    'Node-API 10, for SQLite': Number(versions.napi) >= 10,
    'WebAssembly with vector instructions, for the bands': WebAssembly?.validate(new Uint8Array(USES_SIMD)),
    'Unicode support (ICU), to compare names': versions.icu !== undefined,
  };
  const lacking = Object.entries(needs).flatMap(([need, isMet]) => (isMet ? [] : [need]));
  if (lacking.length === 0) return undefined;
  return `DSMB Desk cannot run on this Node (${versions.node}), which lacks ${lacking.join('; and ')}.`;
}
