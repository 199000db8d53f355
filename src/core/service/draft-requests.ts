export const DRAFT_REQUESTS = {};

export type DraftResponses = object;
