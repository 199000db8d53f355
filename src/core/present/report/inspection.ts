import { capitalised } from '../../base/words.ts';
import { alert, type Block, facts, note, table, text, words } from '../common/document.ts';

export interface Inspection {
  trial: string;
  kind: string;
  meeting: string | null;
  head: { entry: number; hash: string };
  signatures: { signer: string; fingerprint: string; valid: boolean }[];
  /** Every signature is valid, and nothing follows the last. */
  intact: boolean;
}

export const inspectionBlocks = ({ trial, kind, meeting, head, signatures, intact }: Inspection): Block[] => [
  intact
    ? text('Every signature is valid, and nothing has been added since the last.')
    : alert('The document has been changed since it was signed, or is not signed.'),
  facts([
    ['Trial', trial],
    ['Document', capitalised(kind) + (meeting ? ` of ${meeting}` : '')],
    ['Head of the trail', `Entry ${head.entry}, ${head.hash}`],
  ]),
  table('Signatures', signatures, [
    words('Signer', ({ signer }) => signer),
    words('Valid', ({ valid }) => (valid ? 'yes' : 'no')),
    words('Certificate SHA-256', ({ fingerprint }) => fingerprint),
  ]),
  note('Anyone can make a certificate in any name. Compare each fingerprint with the one that its owner gave you.'),
];
