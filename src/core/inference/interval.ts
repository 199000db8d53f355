/** A limit that is infinite or unknown is null. */
export type Interval = [number | null, number | null];
