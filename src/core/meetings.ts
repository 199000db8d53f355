// What a board meets over, and what it can conclude.
import type { Finding } from './data/findings.ts';
import type { LookResult } from './look/result.ts';
import type { Declaration } from './plan/declarations.ts';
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
}

export interface Signed {
  by: Person;
  time: string;
}

export interface Recommendation extends Signed {
  recommend: Recommend;
  reason: string;
}

export interface SourceFile {
  table: string;
  file: string;
  bytes: number;
  sha256: string;
}

/** A committed look, as the ledger holds it. */
export interface Look extends Signed {
  result: LookResult;
  sources: SourceFile[];
  findings: Finding[];
  acknowledgement: string | null;
  declarations: Declaration[];
  software: string;
  recommendation: Recommendation | null;
}

export const hasCrossing = ({ tests, bands }: LookResult) =>
  tests.some((test) => (test.crossed && test.counts) || test.harmCrossed || test.futilityCrossed) ||
  bands.some(({ test }) => test?.rejected);
