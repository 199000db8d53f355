// What has been typed and not yet committed. The service keeps each draft as a text, and never looks inside it.
import * as z from 'zod';

export const DRAFT_REQUESTS = {
  /** Those of whoever is signed in; otherwise those of the trial that is yet to be created. */
  readDrafts: z.strictObject({}),
  keepDrafts: z.strictObject({
    /** As `readDrafts` gave it, so that a request that comes late cannot put one owner's text among another's. */
    owner: z.string().nullable(),
    /** Null discards a draft. */
    changes: z.array(z.tuple([z.string(), z.string().nullable()])),
  }),
};

export interface DraftResponses {
  readDrafts: {
    /** Null before there is a trial. */
    owner: string | null;
    drafts: [name: string, text: string][];
    /** Why earlier drafts could not be read. */
    problem: string | null;
  };
  keepDrafts: null;
}
