// One simulated trial's memory. A place is a byte offset into a column of 8-byte values. The columns have constant
// addresses, which fold into the instructions; pages that a small trial never touches cost nothing.

/** MOST_SUBJECTS of core/simulation/scenario.ts. */
const CAPACITY = 200_000;
/** Loops may run a few places past the last subject. */
const COLUMN: usize = 8 * (CAPACITY + 24);
const FIRST: usize = 65536;

// By subject, in order of entry. Entry and date are calendar times; dropout, crossover and exit count from entry.
export const ENTRY = FIRST;
export const DROPOUT = ENTRY + COLUMN;
export const CROSSOVER = DROPOUT + COLUMN;
export const EXIT = CROSSOVER + COLUMN;
export const DATE = EXIT + COLUMN;
/** 8 for an exit by the event and 0 for dropout, so that adding it moves on by a place or stays. */
export const EVENT = DATE + COLUMN;
/** The subject as a head count, which holds both arms in its low word and the treated arm in its high one. */
export const HEAD = EVENT + COLUMN;

// Values that are being ordered, and whose they are, before and after.
export const CHOSEN = HEAD + COLUMN;
export const CHOSEN_SUBJECT = CHOSEN + COLUMN;
export const SORTED = CHOSEN_SUBJECT + COLUMN;
export const SORTED_SUBJECT = SORTED + COLUMN;
export const BUCKET = SORTED_SUBJECT + COLUMN;
/** Two 4-byte places a subject. */
export const BUCKET_END = BUCKET + COLUMN;

export const ENTRY_INDEX = BUCKET_END + COLUMN;
export const FOLLOWED = ENTRY_INDEX + COLUMN;
export const RISK_SET = FOLLOWED + COLUMN;
/** Up to three random numbers a subject. */
export const FATES = RISK_SET + COLUMN;

/** The accrual's pieces, the control arm's and the treated arm's: a start, a rate, and the integral up to the start. */
export const PIECES = FATES + 3 * COLUMN;
export const PIECE_BYTES: usize = 24;

/** The place after the last subject's. */
export let subjectsEnd: usize = 0;
export let accrualBytes: usize = 0;
export let hazardBytes: usize = 0;

export function layOutTrial(subjects: i32, accrualPieces: usize, hazardPieces: usize): void {
  subjectsEnd = <usize>subjects * 8;
  accrualBytes = accrualPieces * PIECE_BYTES;
  hazardBytes = hazardPieces * PIECE_BYTES;
  const missing = <i32>((PIECES + accrualBytes + 2 * hazardBytes) >> 16) + 1 - memory.size();
  if (subjects > CAPACITY || __heap_base > FIRST || (missing > 0 && memory.grow(missing) < 0)) unreachable();
}

/** A place's worth if true, so that a loop can keep or drop what it has stored without a branch on random data. */
export function stepIf(condition: bool): usize {
  return (<usize>condition) << 3;
}
