// The one contract between the main process and any front end: what can be asked (requests.ts), and what comes back.
import type * as z from 'zod';
import type { Difference } from '../base/differences.ts';
import type { FailureKind } from '../base/errors.ts';
import type { bootstrapTail } from '../inference/tilted-bootstrap.ts';
import type { Progress } from '../look/analyse.ts';
import type { PooledCheck } from '../look/check/check.ts';
import type { Forecast } from '../look/level/forecast.ts';
import type { LookResult, ReviewResult } from '../look/result.ts';
import type { Problem } from '../plan/boundary-problems.ts';
import type { Bounds } from '../plan/design-file.ts';
import type { Plan } from '../plan/schema.ts';
import type { Block, Section } from '../present/common/document.ts';
import type { Dossier } from '../present/meeting/meeting.ts';
import type { Meeting, Person, Recommend, Signed } from '../rules/meetings.ts';
import type { Action, Role } from '../rules/roles.ts';
import type { Stage } from '../rules/sequence.ts';
import type { Simulation } from '../simulation/simulate.ts';
import type { Proposal, Sample } from '../transfer/propose/mapping.ts';
import type { Figure } from './reference.ts';
import type { REQUESTS } from './requests.ts';

export type Method = keyof typeof REQUESTS;
export type Request<M extends Method> = z.output<(typeof REQUESTS)[M]>;
export type Upload = Request<'bounds'>['design'];
export type Newcomer = Request<'enrol'>['newcomer'];
export type TrailFilter = Request<'audit'>;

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
  entries: { name: string; path: string; kind: 'folder' | 'trial' | 'backup' }[];
}

export interface TrialStatus {
  file: string;
  trial: Plan['trial'];
  plannedLooks: number;
  /** The looks' dates, if the plan has them. */
  schedule: string[];
  hasSafety: boolean;
  user: Person;
  /** An auditor cannot tell whether the board has stopped the trial. */
  stage: Stage | 'blinded';
  lock: Signed | null;
  meetings: { meeting: Meeting; cutoff: string; final: boolean; decided: boolean; recommendation: Recommend | null }[];
  /** The time of the trail's last entry, if this computer's clock is before it. */
  clockBehind: string | null;
  /** For a shipped example: its published passphrase and its next look. */
  example: { passphrase: string; next: { cutoff: string; final: boolean } | null } | null;
}

/** The recovery key is in this answer and nowhere else. */
export type Created = TrialStatus & { recoveryKey: string };

export interface PlanView {
  plan: Plan;
  /** As it was written. */
  text: string;
  version: number;
  sha256: string;
  sections: Section[];
  /** The tables that a transfer must hold. */
  tables: string[];
  /** What has been declared for the next look, in words. */
  declared: string[];
  warnings: Problem[];
}

export interface PlanPreview {
  problems: Problem[];
  /** What bars a new plan, though a trial that is under way may keep it. */
  faults: Problem[];
  warnings: Problem[];
  /** The plan in words, once it is valid. */
  sections: Section[];
  /** By test: its boundary and spending. */
  charts: Block[][];
}

export interface MeetingView {
  meeting: Meeting;
  title: string;
  revision: number;
  /** How many versions the look has. */
  revisions: number;
  result: LookResult | ReviewResult;
  /** The results of the look's earlier versions, oldest first. */
  replaced: Pick<LookResult, 'tests'>[];
  hybrids: Dossier['hybrids'];
  sections: Section[];
  /** What going on would cost, if anything. */
  cost: string | null;
  /** Whether going on needs a reason. */
  crossed: boolean;
}

export interface UserView extends Person {
  revoked: boolean;
  fingerprint: string;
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
  /** Free text, which only those with the data key can read. */
  reason?: string;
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
  /** Stored figures that a method corrected since would now give otherwise. */
  corrections: { meeting: string; revision: number; correction: string; figures: Omit<Difference, 'path'>[] }[];
}

export interface Inspection {
  trial: string;
  kind: string;
  meeting: string | null;
  head: { entry: number; hash: string };
  signatures: { signer: string; fingerprint: string; valid: boolean }[];
  /** Every signature is valid, and nothing follows the last. */
  intact: boolean;
}

export interface Written {
  file: string;
  sha256: string;
}

export interface Responses {
  startup: Startup;
  listFolder: Folder;
  createTrial: Created;
  createExample: Created;
  exampleFiles: Upload[];
  signIn: TrialStatus;
  signOut: null;
  recover: Created;
  restore: TrialStatus;
  status: TrialStatus;
  progress: Progress | null;
  cancel: null;

  validate: { file: string; passed: boolean; figures: Figure[]; versions: Record<string, string>; blocks: Block[] };
  bounds: { bounds: Bounds; blocks: Block[] };
  tail: ReturnType<typeof bootstrapTail>;
  checkScenario: Problem[];
  simulate: { simulation: Simulation; blocks: Block[] };
  attachSimulation: Responses['simulate'];
  propose: { samples: Sample[]; proposal: Proposal };
  previewPlan: PlanPreview;
  readPlan: PlanView;
  replaceDraft: TrialStatus;
  lock: TrialStatus;
  /** The table of changes, with what they cost. */
  compareAmendment: Block & { level: Forecast; warnings: string[] };
  amend: Responses['compareAmendment'];
  declare: PlanView;

  check: { check: PooledCheck; blocks: Block[] };
  exportFindings: Written;
  look: MeetingView & { result: LookResult };
  correct: MeetingView & { result: LookResult };
  review: MeetingView;
  show: MeetingView;
  decide: TrialStatus;
  close: TrialStatus;

  report: Written;
  letter: Written;
  countersign: Written;
  inspect: { inspection: Inspection; blocks: Block[] };
  exportTable: Written;
  exportChart: Written;

  users: { users: UserView[]; table: Block };
  enrol: null;
  revoke: null;
  changePassphrase: null;
  importCertificate: null;

  audit: { entries: TrailEntry[]; table: Block };
  exportTrail: Written;
  reviewTrail: null;
  verify: Verification;
  confirmClock: TrialStatus;
  backup: { file: string };
  archive: { folder: string; files: number };
}

export type Call = <M extends Method>(method: M, request: Request<M>) => Promise<Responses[M]>;

/** Errors cross a process boundary as values, since a thrown one keeps only its message. */
export type Reply = { ok: true; value: unknown } | { ok: false; kind: FailureKind | 'fault'; message: string };

/** What a host gives the window, as `window.dsmbCall`. */
export type Bridge = (method: string, request: unknown) => Promise<Reply>;
