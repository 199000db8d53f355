/** The readings that docs/corrections.md lists. A finding names one where an earlier edition read the file otherwise. */
export const CORRECTED = {
  transport: 'Transport files are read as SAS reads them',
  workbook: 'Cells are read as Excel means them',
  rows: 'Every row keeps its own cells',
  partialDate: 'A partial date is not taken for another day',
  unlistedYes: 'A yes that the plan does not list blocks the look',
  stillIn: 'A subject who is ongoing has not left',
  times: 'Times are checked against dates',
} as const;
