// What a board meets over, and what it can conclude.
import type { Difference } from '../base/differences.ts';
import { series } from '../base/words.ts';
import type { Finding } from '../data/findings.ts';
import type { LookResult, ReviewResult } from '../look/result.ts';
import type { Declaration } from '../plan/declaration.ts';
import type { Plan } from '../plan/schema.ts';
import type { Role } from './roles.ts';

export const RECOMMENDATIONS = {
  continue: 'Continue as planned',
  modify: 'Continue with modifications',
  pause: 'Pause',
  'stop-efficacy': 'Stop for efficacy',
  'stop-harm': 'Stop for harm',
  'stop-futility': 'Stop for futility',
};
export type Recommend = keyof typeof RECOMMENDATIONS;

export const stops = (recommend: Recommend) => recommend.startsWith('stop');

export interface Person {
  user: string;
  name: string;
  organisation: string;
  role: Role;
  /** Only the chair signs the letter to the sponsor. */
  chair: boolean;
}

export interface Signed {
  by: Person;
  time: string;
}

export interface Recommendation extends Signed {
  recommend: Recommend;
  reason: string;
  /** The treatments that "modify" drops. */
  dropArms?: string[];
  /** What else "modify" is to change. Unlike the reason, it goes to the sponsor. */
  modification?: string;
}

export const recommendationName = ({ recommend, dropArms }: Pick<Recommendation, 'recommend' | 'dropArms'>) =>
  RECOMMENDATIONS[recommend] + (dropArms ? `, dropping ${series(dropArms)}` : '');

interface SourceFile {
  table: string;
  file: string;
  bytes: number;
  sha256: string;
  /** Whether it gave the randomisation list, and whether it was kept from an earlier meeting for that. */
  list?: true;
  kept?: true;
}

export interface Amendment extends Signed {
  version: number;
  /** Empty for an auditor, who cannot open it. */
  reason: string;
  afterUnblinding: boolean;
  /** The signer's statement that people blind to the results decided it. */
  decidedBlind?: string;
  changes: Difference[];
}

export interface Meeting {
  kind: 'look' | 'review';
  number: number;
}

export const meetingName = ({ kind, number }: Meeting) => `${kind === 'look' ? 'look' : 'safety review'} ${number}`;

/** A committed meeting, as the ledger holds it. */
export interface Held<Result = LookResult | ReviewResult> extends Signed {
  meeting: Meeting;
  /** The trail's entry for its first version. */
  entry: number;
  /** 1, and one more for each correction. */
  revision: number;
  /** Why this version replaced the one before, and why a later one replaced it. */
  correction: string | null;
  supersededBy: string | null;
  plan: Plan;
  planVersion: number;
  result: Result;
  sources: SourceFile[];
  findings: Finding[];
  /** The files' own labels for the subject columns. */
  labels?: Record<string, string>;
  acknowledgement: string | null;
  declarations: Declaration[];
  /** The signer's statement that people blind to the results decided when it was taken, and whether as the last. */
  decidedBlind?: string;
  /** The day on which its first version was taken. */
  takenOn?: string;
  /** The edition of the methods that computed it; see look/editions/corrections.ts. Absent for the first. */
  methods?: number;
  software: string;
  recommendation: Recommendation | null;
}

export type Look = Held<LookResult>;
export type Review = Held<ReviewResult>;
