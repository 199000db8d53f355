export const EDITOR_REQUESTS = {};

export type EditorResponses = object;
