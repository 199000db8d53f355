/** Why an action did not happen. Anything that is not a DeskError is a fault of the program. */
export type FailureKind = (typeof KINDS)[number];

const KINDS = ['input', 'refused', 'unconfirmed', 'verification', 'cancelled'] as const;

export class DeskError extends Error {
  readonly kind: FailureKind;

  constructor(kind: FailureKind, message: string) {
    // Of an error's own fields, only its message and cause survive the way from a thread.
    super(message, { cause: kind });
    this.kind = kind;
  }
}

/** An error from another thread, as the DeskError that it was there, if it was one. */
export function revived(error: unknown): unknown {
  const kind = KINDS.find((own) => error instanceof Error && error.cause === own);
  return kind ? new DeskError(kind, messageOf(error)) : error;
}

export const cancellation = (outcome: string) => new DeskError('cancelled', `Cancelled. ${outcome}`);

export const NOTHING_SPENT = 'Nothing was shown and no alpha was spent.';

export const isCancellation = (error: unknown) => error instanceof DeskError && error.kind === 'cancelled';

export const badInput = (message: string) => new DeskError('input', message);

/** A refusal names the rule and what to do instead. */
export const refusal = (rule: string, remedy: string) => new DeskError('refused', `${rule} ${remedy}`);

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
