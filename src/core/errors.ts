/** Why an action did not happen. Anything that is not a DeskError is a fault of the program. */
export type FailureKind = 'input' | 'refused' | 'verification' | 'cancelled';

export class DeskError extends Error {
  readonly kind: FailureKind;

  constructor(kind: FailureKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

export const badInput = (message: string) => new DeskError('input', message);

/** A refusal names the rule and what to do instead. */
export const refusal = (rule: string, remedy: string) => new DeskError('refused', `${rule} ${remedy}`);

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
