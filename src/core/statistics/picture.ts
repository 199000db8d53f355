// What a statistic gives the report to draw, as plain figures. In each pair the treatment comes first.

export type ByArm<Value> = [treated: Value, control: Value];

export interface Level {
  value: number;
  /** At 95%, as if there were no other looks. */
  interval: [number, number] | null;
  /** Such as "12 of 80". */
  basis: string;
}

export type Picture =
  /** One figure an arm: a risk, a rate or an adjusted mean. A `share` lies between 0 and 1, and is shown in percent. */
  | { type: 'levels'; label: string; share?: boolean; arms: ByArm<Level> }
  /** Subjects at each level of an ordinal scale, lowest first. */
  | { type: 'stacked'; levels: string[]; arms: ByArm<number[]> }
  /** Null where an arm has no figure at a visit. */
  | { type: 'visits'; label: string; visits: number[]; arms: ByArm<(Level | null)[]> }
  /** Step curves of a share over time since entry, with the `time` at which they are compared. */
  | {
      type: 'curves';
      label: string;
      time?: number;
      /** The subjects followed to that time. */
      followed?: ByArm<number>;
      /** Where those are compared: the areas under the curves up to it. */
      areas?: ByArm<number>;
      arms: ByArm<{ time: number; estimate: number }[]>;
    }
  /** The pairs that each endpoint decided, in order. */
  | { type: 'wins'; levels: { endpoint: string; wins: number; losses: number }[]; ties: number };
