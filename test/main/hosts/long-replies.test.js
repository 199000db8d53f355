import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packedIfLong } from '../../../src/main/hosts/long-replies.ts';

const padding = 'x'.repeat(200_000);

function longJson(value) {
  const packed = packedIfLong(value);
  return packed && inflateSync(Buffer.from(packed, 'base64')).toString();
}

// The expected value is the reply itself.
test('a long reply goes as text only if the text gives it back', () => {
  const leaves = [
    fc.constantFrom(undefined, null, NaN, -Infinity, true, 0, 0.1 + 0.2, 5e-324),
    fc.string({ unit: 'binary' }),
  ];
  const values = fc.anything({ values: leaves, withTypedArray: true, withMap: true, withSet: true, withDate: true });
  fc.assert(
    fc.property(values, (value) => {
      const json = longJson({ padding, value });
      if (json) expect(JSON.parse(json).value).toEqual(value);
    }),
    { numRuns: 300 },
  );
  expect(JSON.parse(longJson({ padding, z: [2.5, null], absent: undefined })).z).toEqual([2.5, null]);
  for (const value of [Infinity, NaN, [undefined], Buffer.from('a')])
    expect(longJson({ padding, value })).toBeUndefined();
  expect(longJson({ z: 2.5 })).toBeUndefined();
});
