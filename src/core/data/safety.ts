// A snapshot's adverse events, exposure and deaths.

export interface AdverseEvent {
  subject: number;
  day: number | null;
  term: string;
  system: string;
  severity: string;
  serious: boolean;
  fatal: boolean;
}

export interface SafetyData {
  /** Each subject's arm by treatment received; null for one who was not treated. */
  received: (number | null)[];
  events: AdverseEvent[];
  /** Each subject's first and last day, cut at the cut-off; null for one who had not started. */
  exposure?: ({ start: number; end: number } | null)[];
}
