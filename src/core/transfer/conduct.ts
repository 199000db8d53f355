import type { ConductData } from '../data/conduct.ts';

export const readConduct = (..._given: unknown[]): ConductData | undefined => undefined;
