// The one contract between the main process and any front end: what can be asked (requests.ts), and what comes back.
import type * as z from 'zod';
import type { Progress } from '../base/compute.ts';
import type { Difference } from '../base/differences.ts';
import type { FailureKind } from '../base/errors.ts';
import type { bootstrapTail } from '../inference/tilted-bootstrap.ts';
import type { Problem } from '../keys/problems.ts';
import type { PooledCheck } from '../look/check/check.ts';
import type { Forecast } from '../look/level/forecast.ts';
import type { LookResult, ReviewResult } from '../look/result.ts';
import type { Catalogue } from '../plan/catalogue.ts';
import type { Bounds } from '../plan/design-file.ts';
import type { GraphBounds } from '../plan/graph-file.ts';
import type { Plan } from '../plan/schema.ts';
import type { Block, Section, TableBlock } from '../present/common/document.ts';
import type { Dossier } from '../present/meeting/meeting.ts';
import type { TrialStatus, UserView } from '../present/meeting/status.ts';
import type { PlanPreview } from '../present/plan/preview.ts';
import type { Inspection } from '../present/report/inspection.ts';
import type { TrailEntry } from '../present/report/trail.ts';
import type { Figure } from '../present/report/validation.ts';
import type { Meeting } from '../rules/meetings.ts';
import type { Notes } from '../rules/notes.ts';
import type { Simulation } from '../simulation/simulate.ts';
import type { Proposal, Sample } from '../transfer/propose/mapping.ts';
import type { DraftResponses } from './draft-requests.ts';
import type { EditorResponses } from './editor-requests.ts';
import type { HeldResponses } from './held-requests.ts';
import type { REQUESTS } from './requests.ts';

export type { Catalogue, Inspection, PlanPreview, TrailEntry, TrialStatus, UserView };

export type Method = keyof typeof REQUESTS;
export type Request<M extends Method> = z.output<(typeof REQUESTS)[M]>;
export type Upload = Request<'bounds'>['design'];
export type Newcomer = Request<'enrol'>['newcomer'];
export type Paper = Request<'proposeDestination'>['paper'];
export type TrailFilter = Request<'audit'>;

export interface Startup {
  software: string;
  host: string;
  workspace: string;
  /** The trial that the program was asked to open. */
  trial: string | null;
  examples: { id: string; title: string }[];
  catalogue: Catalogue;
}

export interface Place {
  name: string;
  path: string;
}

export interface Folder {
  folder: string;
  parent: string | null;
  entries: (Place & { kind: 'folder' | 'trial' | 'backup' | 'file' })[];
}

export interface Destination extends Place {
  folder: string;
  /** What the user must agree to first: a file replaced, or closed and open papers mixed. */
  concerns: string[];
  /** Those of them that the user has agreed to. */
  agreed?: string[];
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
  notes: Notes;
  /** What going on would cost, if anything. */
  cost: string | null;
  /** Whether going on needs a reason. */
  crossed: boolean;
  /** The treatments among which its recommendation could drop some. */
  droppable: { arm: string; label: string }[];
}

export interface Verification {
  entries: number;
  head: string;
  /** What was checked, in words. A failure is an error. */
  checks: string[];
  /** Stored figures that a method corrected since would now give otherwise. */
  corrections: { meeting: string; revision: number; correction: string; figures: Omit<Difference, 'path'>[] }[];
}

export interface Written {
  file: string;
  sha256: string;
  /** Where a closed report's is long. */
  appendix?: Written;
}

export interface Responses extends DraftResponses, EditorResponses, HeldResponses {
  startup: Startup;
  listFolder: Folder;
  recentTrials: (Place & { folder: string; missing: boolean })[];
  forgetTrial: Responses['recentTrials'];
  places: { systemDialogs: boolean; folders: Place[]; drives: Place[] };
  /** Where the path names a file: that file, and its folder. */
  browse: Folder & { file: string | null };
  makeFolder: string;
  /** Null if the user cancels. */
  askToOpen: string | null;
  askToSave: Destination | null;
  proposeDestination: Destination;
  checkDestination: Destination;
  showFile: null;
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
  bounds: { bounds: Bounds | GraphBounds; blocks: Block[] };
  tail: ReturnType<typeof bootstrapTail>;
  checkScenario: Problem[];
  simulate: { simulation: Simulation; blocks: Block[] };
  attachSimulation: Responses['simulate'];
  propose: { samples: Sample[]; proposal: Proposal };
  previewPlan: PlanPreview;
  readPlan: PlanView;
  replaceDraft: TrialStatus;
  lock: TrialStatus;
  planReport: Written;
  /** The table of changes, with what they cost. */
  compareAmendment: Block & { level: Forecast; warnings: string[] };
  amend: Responses['compareAmendment'];
  declare: PlanView;

  check: { check: PooledCheck; blocks: Block[] };
  checkReport: Written;
  rehearse: MeetingView & { rehearsal: true };
  rehearsalReport: Written;
  exportFindings: Written;
  look: MeetingView & { result: LookResult };
  correct: MeetingView & { result: LookResult };
  review: MeetingView;
  show: MeetingView;
  /** Its first column has their ids. */
  subjects: TableBlock;
  subject: Block[];
  comment: null;
  writeMinutes: null;
  keepUnsaved: null;
  readUnsaved: Record<string, string>;
  decide: TrialStatus;
  close: TrialStatus;

  report: Written;
  minutes: Written;
  /** Without the chair's message. */
  previewLetter: Block[];
  letter: Written;
  countersign: Written;
  inspect: { inspection: Inspection; blocks: Block[] };
  exportTable: Written;
  exportDerived: Written;
  exportChart: Written;

  users: { users: UserView[]; table: Block; warning: string | null };
  enrol: null;
  revoke: { recoveryKey: string };
  replaceKeys: { recoveryKey: string };
  makeCertificate: null;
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

/** What the window does when its host asks. It offers this through `window.dsmbListen`, where the host has one. */
export interface HostListener {
  /** A trial was double-clicked. */
  open: (trial: string) => void;
  /** The window is about to close. */
  keepDrafts: () => Promise<void>;
}

export type Bridge = (method: string, request: unknown) => Promise<Reply>;

/** What a host gives the window, as `window.dsmbCall`. A caller that `takesPacked` may get a long value as deflated JSON in base64. */
export type WindowBridge = (
  method: string,
  request: unknown,
  takesPacked?: boolean,
) => Promise<Reply | { ok: true; packed: string }>;
