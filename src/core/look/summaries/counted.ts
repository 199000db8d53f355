/** Whom a count in a table stands for, so that the window can ask for those subjects. */
export interface Counted {
  part: 'safety' | 'laboratory' | 'vitals';
  /** Which of that part's counts, such as "serious", "term" or "newlyHigh". */
  what: string;
  /** Such as the term with its body system, the group or the test. */
  names: string[];
  /** The place of the arm as treated, in the plan's order. */
  arm: number;
}
