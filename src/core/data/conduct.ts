export type ConductData = object;
