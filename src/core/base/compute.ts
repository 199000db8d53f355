/** Pure pieces of work, by name. Inputs and outputs are plain data. */
export type Tasks = Record<string, (input: never, ...rest: never[]) => unknown>;

/** Runs one of these tasks on some thread. It rejects once the work has been cancelled. */
export type ComputeOf<Own extends Tasks> = <Name extends keyof Own>(
  name: Name,
  input: Parameters<Own[Name]>[0],
) => Promise<ReturnType<Own[Name]>>;

export interface Progress {
  label: string;
  fraction: number;
}
