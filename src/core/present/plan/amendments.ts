import type { Difference } from '../../base/differences.ts';
import { NONE } from '../../base/words.ts';
import type { Amendment } from '../../rules/meetings.ts';
import { type Block, facts, heading, table, words } from '../common/document.ts';
import { longDate, signedText } from '../common/format.ts';

const valueText = (value: unknown) => (value === undefined ? NONE : JSON.stringify(value));

export const changesTable = (changes: Difference[]): Block =>
  table('What changes', changes, [
    words('Plan key', ({ key }) => key),
    words('Old', ({ before }) => valueText(before)),
    words('New', ({ after }) => valueText(after)),
  ]);

const timing = ({ afterUnblinding }: Amendment) => (afterUnblinding ? 'after unblinding' : 'before any unblinding');

export const amendmentText = (amendment: Amendment) =>
  `The plan was amended on ${longDate(amendment.time)}, ${timing(amendment)} (version ${amendment.version}).${amendment.reason ? ` Reason: ${amendment.reason}` : ''}`;

export const amendmentBlocks = (amendment: Amendment): Block[] => [
  heading(`Version ${amendment.version}, made ${timing(amendment)}`),
  facts([
    ['Signed by', signedText(amendment)],
    ['Reason', amendment.reason],
    ['Decided blind to the results', amendment.decidedBlind],
  ]),
  changesTable(amendment.changes),
];
