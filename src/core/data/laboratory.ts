export type LaboratoryData = object;
