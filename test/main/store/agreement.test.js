import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decryptWith, encryptTo, montgomeryOf } from '../../../src/main/store/agreement.ts';
import { publicKeyOf } from '../../../src/main/store/keyring.ts';

const keyOf = (seed) =>
  Buffer.concat([Buffer.from('302e020100300506032b657004220420', 'hex'), seed]).toString('base64');

test("Ed25519's base point, y = 4/5, becomes X25519's, u = 9 (RFC 7748, 4.1)", () => {
  const base = Buffer.from(`58${'66'.repeat(31)}`, 'hex').toString('base64');
  expect(montgomeryOf(base).toString('hex')).toBe(`09${'00'.repeat(31)}`);
});

// The sender converts the public key here, and the recipient has OpenSSL derive it from the private one.
test('what is encrypted to a signing key opens with that key, in that context, unaltered, and not otherwise', () => {
  const seed = fc.uint8Array({ minLength: 32, maxLength: 32 });
  fc.assert(
    fc.property(seed, seed, fc.uint8Array(), fc.nat(), (own, other, content, place) => {
      fc.pre(!Buffer.from(own).equals(other));
      const sealed = encryptTo(publicKeyOf(keyOf(own)), content, 'here');
      const altered = Buffer.from(sealed, 'base64');
      altered[place % altered.length] ^= 128;
      expect([
        decryptWith(keyOf(own), sealed, 'here'),
        decryptWith(keyOf(other), sealed, 'here'),
        decryptWith(keyOf(own), sealed, 'there'),
        decryptWith(keyOf(own), altered.toString('base64'), 'here'),
      ]).toEqual([Buffer.from(content), undefined, undefined, undefined]);
    }),
    { seed: 1, numRuns: 100 },
  );
});
