// A snapshot's screening, sites and protocol deviations. The open report is made from them, so none holds an arm.

/** With the snapshot's subjects, these add up to all who were screened. */
export interface Screening {
  notRandomised: { reason: string; people: number }[];
  /** Screened by the cut-off, and entered after it. */
  waiting: number;
  /** Given an arm, but left out by the plan's filter. */
  filteredOut: number;
}

export interface Deviation {
  subject: number;
  category: string;
  /** Null where its code is not understood. Absent where the plan does not read it. */
  important?: boolean | null;
}

export interface ConductData {
  /** Absent where the data cannot give the number screened. */
  screening?: Screening;
  /** Each subject's, as text; null where it is missing. */
  sites?: (string | null)[];
  deviations?: Deviation[];
}
