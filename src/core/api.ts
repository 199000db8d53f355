// The one contract between the main process and any front end. Requests are validated on arrival.
import * as z from 'zod';
import type { Bounds } from './boundaries/design-file.ts';
import { parseDate } from './data/dates.ts';
import type { FailureKind } from './errors.ts';
import type { Progress } from './look/analyse.ts';
import type { PooledCheck } from './look/check.ts';
import type { LookResult } from './look/result.ts';
import { type Person, type Recommend, RECOMMENDATIONS, type Signed } from './meetings.ts';
import type { Proposal, Sample } from './plan/adam.ts';
import type { Plan } from './plan/schema.ts';
import type { Stage } from './plan/sequence.ts';
import type { Block, Section } from './present/document.ts';
import type { Action, Role } from './roles.ts';

const nothing = z.strictObject({});
const path = z.string().min(1, 'is required');
const count = z.int('must be a whole number').min(1, 'must be at least 1');
const date = z.string().refine((text) => parseDate(text) !== undefined, 'must be a date written YYYY-MM-DD');
const reason = z.string().trim().max(20_000, 'is longer than 20,000 characters');
const line = z
  .string()
  .trim()
  .max(120, 'is longer than 120 characters')
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be one line of text');
const upload = z.strictObject({
  file: z.string(),
  table: z.string().optional(),
  bytes: z.instanceof(Uint8Array<ArrayBufferLike>),
});
const newcomer = z.strictObject({
  user: line.min(1, 'is required'),
  name: line.optional(),
  organisation: line.optional(),
  passphrase: z.string(),
});
const transfer = { cutoff: date, files: z.array(upload).min(1, 'must include at least one file') };
/** Signing asks for the passphrase again. */
const signing = { passphrase: z.string() };

export const REQUESTS = {
  startup: nothing,
  listFolder: z.strictObject({ folder: path }),
  createTrial: z.strictObject({ file: path, plan: upload, statistician: newcomer }),
  createExample: z.strictObject({ example: z.string(), folder: path, statistician: newcomer.optional() }),
  exampleFiles: nothing,
  signIn: z.strictObject({ file: path, user: z.string(), passphrase: z.string() }),
  signOut: nothing,
  status: nothing,
  readPlan: nothing,
  replaceDraft: z.strictObject({ plan: upload }),
  lock: z.strictObject(signing),
  declare: z.strictObject({ declaration: z.unknown(), ...signing }),
  check: z.strictObject(transfer),
  look: z.strictObject({ ...transfer, final: z.boolean(), acknowledge: reason.optional(), ...signing }),
  progress: nothing,
  cancel: nothing,
  show: z.strictObject({ look: count }),
  decide: z.strictObject({
    look: count,
    recommend: z.literal(
      Object.keys(RECOMMENDATIONS) as Recommend[],
      `must be one of ${Object.keys(RECOMMENDATIONS).join(', ')}`,
    ),
    reason,
    ...signing,
  }),
  report: z.strictObject({ look: count, out: path.optional(), ...signing }),
  bounds: z.strictObject({ design: upload }),
  propose: z.strictObject({ files: transfer.files }),
  audit: nothing,
  verify: z.strictObject({ recompute: z.boolean().optional(), against: upload.optional() }),
};

export type Upload = z.output<typeof upload>;
export type Newcomer = z.output<typeof newcomer>;

export interface Startup {
  software: string;
  host: string;
  workspace: string;
  /** The trial that the program was asked to open. */
  trial: string | null;
  examples: { id: string; title: string }[];
}

export interface Folder {
  folder: string;
  parent: string | null;
  entries: { name: string; path: string; kind: 'folder' | 'trial' }[];
}

export interface TrialStatus {
  file: string;
  trial: Plan['trial'];
  plannedLooks: number;
  user: Person;
  stage: Stage;
  lock: Signed | null;
  looks: { look: number; cutoff: string; final: boolean; recommendation: Recommend | null }[];
  /** For a shipped example: its published passphrase and its next look. */
  example: { passphrase: string; next: { cutoff: string; final: boolean } | null } | null;
}

export interface PlanView {
  plan: Plan;
  sha256: string;
  sections: Section[];
  /** The tables that a transfer must hold. */
  tables: string[];
  /** What has been declared for the next look, in words. */
  declared: string[];
}

export interface LookView {
  title: string;
  result: LookResult;
  sections: Section[];
  /** Whether going on needs a reason. */
  crossed: boolean;
}

export interface TrailEntry {
  entry: number;
  time: string;
  user: string | null;
  role: Role | null;
  action: Action;
  label: string;
  meeting: string | null;
  detail: Record<string, string | number | boolean>;
  writes: Record<string, string | null>;
  software: string;
  hash: string;
  signature: string | null;
}

export interface Verification {
  entries: number;
  head: string;
  /** What was checked, in words. A failure is an error. */
  checks: string[];
}

export interface Responses {
  startup: Startup;
  listFolder: Folder;
  createTrial: TrialStatus;
  createExample: TrialStatus;
  exampleFiles: Upload[];
  signIn: TrialStatus;
  signOut: null;
  status: TrialStatus;
  readPlan: PlanView;
  replaceDraft: TrialStatus;
  lock: TrialStatus;
  declare: PlanView;
  check: { check: PooledCheck; blocks: Block[] };
  look: LookView;
  progress: Progress | null;
  cancel: null;
  show: LookView;
  decide: TrialStatus;
  report: { file: string; sha256: string };
  audit: { entries: TrailEntry[]; table: Block };
  verify: Verification;
  propose: { samples: Sample[]; proposal: Proposal };
  bounds: { bounds: Bounds; blocks: Block[] };
}

export type Method = keyof typeof REQUESTS;
export type Request<M extends Method> = z.output<(typeof REQUESTS)[M]>;
export type Call = <M extends Method>(method: M, request: Request<M>) => Promise<Responses[M]>;

/** Errors cross a process boundary as values, since a thrown one keeps only its message. */
export type Reply = { ok: true; value: unknown } | { ok: false; kind: FailureKind | 'fault'; message: string };

/** What a host gives the window, as `window.dsmbCall`. */
export type Bridge = (method: string, request: unknown) => Promise<Reply>;
