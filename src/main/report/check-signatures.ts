// Whether a PDF's signatures match its bytes. Whom a certificate belongs to is for the reader to confirm.
import { createHash, verify, X509Certificate } from 'node:crypto';
import { Certificate, ContentInfo, IssuerAndSerialNumber, SignedData } from 'pkijs';
import type { Inspection } from '../../core/service/api.ts';
import { fingerprintOf } from './fingerprint.ts';

const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const DIGESTS: Record<string, string> = {
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};

type Signature = Inspection['signatures'][number];

function check(container: Buffer, content: Buffer): Signature {
  const { signerInfos, certificates = [] } = new SignedData({
    schema: ContentInfo.fromBER(new Uint8Array(container)).content as object,
  });
  const [{ signedAttrs, digestAlgorithm, signature }] = signerInfos;
  const sid: unknown = signerInfos[0].sid;
  const own = certificates.find(
    (other) =>
      other instanceof Certificate &&
      sid instanceof IssuerAndSerialNumber &&
      other.serialNumber.isEqual(sid.serialNumber) &&
      other.issuer.isEqual(sid.issuer),
  );
  if (!own || !signedAttrs) throw new Error('The signature names no certificate.');
  const der = Buffer.from((own as Certificate).toSchema().toBER());
  const [certificate, digest] = [new X509Certificate(der), DIGESTS[digestAlgorithm.algorithmId]];
  const [stated] = signedAttrs.attributes.find(({ type }) => type === MESSAGE_DIGEST)?.values as [
    { getValue(): ArrayBuffer },
  ];
  const valid =
    createHash(digest).update(content).digest().equals(Buffer.from(stated.getValue())) &&
    verify(digest, Buffer.from(signedAttrs.encodedValue), certificate.publicKey, Buffer.from(signature.getValue()));
  return {
    signer: certificate.subject.replaceAll('\n', ', '),
    fingerprint: fingerprintOf(der.toString('base64')),
    valid,
  };
}

export function checkSignatures(pdf: Uint8Array): Pick<Inspection, 'signatures' | 'intact'> {
  const bytes = Buffer.from(pdf.buffer, pdf.byteOffset, pdf.length);
  const ranges = [...bytes.toString('latin1').matchAll(/\/ByteRange\s*\[\s*0\s+(\d+)\s+(\d+)\s+(\d+)\s*\]/g)].map(
    (match) => match.slice(1).map(Number),
  );
  const signatures = ranges.map(([gapStart, gapEnd, rest]) => {
    try {
      const hex = /^<([0-9a-f]*)>$/i.exec(bytes.toString('latin1', gapStart, gapEnd))?.[1] ?? '';
      return check(
        Buffer.from(hex, 'hex'),
        Buffer.concat([bytes.subarray(0, gapStart), bytes.subarray(gapEnd, gapEnd + rest)]),
      );
    } catch {
      return { signer: 'Unreadable', fingerprint: '', valid: false };
    }
  });
  return {
    signatures,
    intact: ranges.some(([, gapEnd, rest]) => gapEnd + rest === bytes.length) && signatures.every(({ valid }) => valid),
  };
}
