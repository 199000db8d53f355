// Every request that a front end can make. Each is validated on arrival.
import * as z from 'zod';
import { isShallow, TOO_DEEP } from '../base/nesting.ts';
import { parseDate } from '../data/dates.ts';
import { type Recommend, RECOMMENDATIONS } from '../rules/meetings.ts';
import { type Action, ACTIONS, ROLES } from '../rules/roles.ts';
import { DRAFT_REQUESTS } from './draft-requests.ts';
import { EDITOR_REQUESTS } from './editor-requests.ts';
import { held, HELD_REQUESTS } from './held-requests.ts';

const oneOf = <Value extends string>(values: readonly Value[]) =>
  z.literal(values, `must be one of ${values.join(', ')}`);
const json = z.unknown().refine((value) => isShallow(value), TOO_DEEP);
const nothing = z.strictObject({});
const path = z
  .string()
  .min(1, 'is required')
  .refine((text) => !text.includes('\0'), 'is not a path');
/** Without one, the file goes beside the trial under a free name. */
const out = path.optional();
const count = z.int('must be a whole number').min(1, 'must be at least 1');
const date = z.string().refine((text) => parseDate(text) !== undefined, 'must be a date written YYYY-MM-DD');
const prose = z.string().trim().max(20_000, 'is longer than 20,000 characters');
const reason = prose.min(1, 'is required');
const line = z
  .string()
  .trim()
  .max(120, 'is longer than 120 characters')
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be one line of text');
const bytes = z.instanceof(Uint8Array<ArrayBufferLike>);
const upload = z.strictObject({ file: z.string(), table: z.string().optional(), bytes, held: held.optional() });
const files = z.array(upload).min(1, 'must include at least one file');
const newcomer = z.strictObject({
  user: line.min(1, 'is required'),
  name: line.optional(),
  organisation: line.optional(),
  passphrase: z.string(),
});
const meeting = z.strictObject({ kind: z.enum(['look', 'review']), number: count });
const password = z.string().optional();
const paper = oneOf(['a4', 'letter']).optional();
const credentials = { file: path, user: z.string(), passphrase: z.string() };
/** Signing asks for the passphrase again. */
const signing = { passphrase: z.string() };

/**
 * For a signed PDF. `warned` is the warning of unprintable characters that the signer has seen, or empty for none: any other
 * stops the signing, as an "unconfirmed" failure. Without it, the host is told and the signing goes on.
 */
const printing = { paper, out, warned: z.string().optional(), ...signing };

/** A statement that the choice was made by people blind to the results. It is signed with the rest. */
const decidedBlind = prose.optional();

/** The `version` of the comments and minutes that the user was shown. If they have changed since, nothing is done. */
const notesSeen = z.int().min(0).optional();
/** Only an addition after the recommendation needs the passphrase. */
const noting = { meeting, notesSeen, passphrase: z.string().optional() };
const minutes = z
  .strictObject({ attendance: prose.optional(), conflicts: prose.optional(), minutes: prose.optional() })
  .optional();

const finding = z.object({
  level: z.enum(['error', 'change', 'warning', 'information']),
  message: z.string(),
  file: z.string().optional(),
  table: z.string().optional(),
  row: z.int().optional(),
  column: z.string().optional(),
  unpooled: z.array(z.string()).optional(),
});

/** For a look, unless it says otherwise. A correction keeps its look's cut-off. */
const check = z.strictObject({
  cutoff: date.optional(),
  files,
  purpose: z.enum(['look', 'correction', 'review', 'overrun']).optional(),
});

const show = z.strictObject({ meeting, revision: count.optional(), coded: z.boolean().optional() });

const counted = z.strictObject({
  part: oneOf(['safety', 'laboratory', 'vitals']),
  what: z.string(),
  names: z.array(z.string()),
  arm: z.int().min(0),
});

const report = z.strictObject({
  meeting,
  open: z.boolean().optional(),
  coded: z.boolean().optional(),
  password,
  ...printing,
});

const trailFilter = z.strictObject({
  user: z.string().optional(),
  action: oneOf(Object.keys(ACTIONS) as Action[]).optional(),
  meeting: meeting.optional(),
  from: date.optional(),
  to: date.optional(),
});

const fileName = z
  .string()
  .trim()
  .regex(/^(?!\.+$)[^\p{Cc}/\\]+$/u, 'must be a name, without slashes');

/** Something to be exported. A backup is encrypted, and is on neither side. An archive is a folder, with no ending. */
const exported = z.strictObject({
  title: fileName,
  ending: oneOf(['.pdf', '.csv', '.png', '.dsmb-backup', '']),
  side: oneOf(['closed', 'open']).optional(),
  /** A second file may be written beside it. */
  appendix: z.boolean().optional(),
});

/** A path as it was typed or pasted, and the folder that was on show. */
const pasted = { path, from: path };

export const REQUESTS = {
  startup: nothing,
  listFolder: z.strictObject({ folder: path }),
  recentTrials: nothing,
  forgetTrial: z.strictObject({ file: path }),
  places: nothing,
  browse: z.strictObject({ ...pasted, ending: z.string().optional() }),
  makeFolder: z.strictObject({ folder: path, name: fileName }),
  askToOpen: z.strictObject({ what: oneOf(['trial', 'folder']), folder: path }),
  askToSave: z.strictObject({ paper: exported, path }),
  proposeDestination: z.strictObject({ paper: exported }),
  checkDestination: z.strictObject({ paper: exported, ...pasted }),
  showFile: z.strictObject({ file: path }),
  createTrial: z.strictObject({ file: path, plan: upload, statistician: newcomer }),
  createExample: z.strictObject({ example: z.string(), folder: path, statistician: newcomer.optional() }),
  exampleFiles: nothing,
  signIn: z.strictObject(credentials),
  signOut: nothing,
  recover: z.strictObject({ file: path, recoveryKey: z.string(), statistician: newcomer }),
  restore: z.strictObject({ ...credentials, out }),
  status: nothing,
  progress: nothing,
  cancel: nothing,

  validate: z.strictObject({ out, paper }),
  bounds: z.strictObject({ design: upload }),
  tail: z.strictObject({ question: upload }),
  checkScenario: z.strictObject({ scenario: json }),
  simulate: z.strictObject({ scenario: upload }),
  attachSimulation: z.strictObject({ scenario: upload }),
  propose: z.strictObject({ files }),
  previewPlan: z.strictObject({ plan: json }),
  readPlan: nothing,
  replaceDraft: z.strictObject({ plan: upload }),
  lock: z.strictObject(signing),
  planReport: z.strictObject({ ...printing }),
  compareAmendment: z.strictObject({ plan: upload }),
  amend: z.strictObject({ plan: upload, reason, decidedBlind, ...signing }),
  declare: z.strictObject({ declaration: json, ...signing }),

  check,
  checkReport: check.extend({ ...printing }),
  rehearse: z.strictObject({ cutoff: date, files, final: z.boolean().optional() }),
  /** Of the last rehearsal since signing in. */
  rehearsalReport: z.strictObject({ ...printing }),
  exportFindings: z.strictObject({ findings: z.array(finding), out }),
  look: z.strictObject({
    cutoff: date,
    files,
    final: z.boolean(),
    /** The one analysis after a stop, whatever `final` says. */
    overrun: z.boolean().optional(),
    acknowledge: prose.optional(),
    decidedBlind,
    ...signing,
  }),
  correct: z.strictObject({ files, reason, acknowledge: prose.optional(), ...signing }),
  review: z.strictObject({ cutoff: date, files, acknowledge: prose.optional(), ...signing }),
  show,
  subjects: show.extend({ counted }),
  subject: show.extend({ id: z.string() }),
  /** An empty text withdraws the one before. */
  comment: z.strictObject({ ...noting, section: z.string(), text: prose }),
  writeMinutes: z.strictObject({ ...noting, closed: minutes, open: minutes }),
  keepUnsaved: z.strictObject({ texts: z.record(z.string(), z.string()) }),
  readUnsaved: nothing,
  decide: z.strictObject({
    meeting,
    recommend: oneOf(Object.keys(RECOMMENDATIONS) as Recommend[]),
    reason: prose,
    modification: prose.optional(),
    notesSeen,
    dropArms: z.array(z.string()).optional(),
    /** Whether those arms are named by their letters. */
    coded: z.boolean().optional(),
    ...signing,
  }),
  close: z.strictObject(signing),

  report,
  minutes: report,
  previewLetter: z.strictObject({ meeting }),
  letter: z.strictObject({ meeting, message: prose.optional(), ...printing }),
  countersign: z.strictObject({ report: upload, password, out, ...signing }),
  inspect: z.strictObject({ report: upload, password }),
  exportTable: z.strictObject({
    meeting,
    table: z.strictObject({
      type: z.literal('table'),
      caption: z.string(),
      columns: z.array(z.strictObject({ title: z.string(), numeric: z.boolean().optional() })),
      rows: z.array(z.array(z.string())),
    }),
    out,
  }),
  exportDerived: z.strictObject({ meeting, out }),
  exportChart: z.strictObject({ meeting, png: bytes, out }),

  users: nothing,
  enrol: z.strictObject({ newcomer, role: oneOf(ROLES), chair: z.boolean().optional(), ...signing }),
  revoke: z.strictObject({ user: z.string(), ...signing }),
  replaceKeys: z.strictObject(signing),
  makeCertificate: z.strictObject(signing),
  changePassphrase: z.strictObject({ newPassphrase: z.string(), ...signing }),
  importCertificate: z.strictObject({ certificate: upload, password: z.string(), ...signing }),

  audit: trailFilter,
  exportTrail: z.strictObject({ filter: trailFilter, format: z.enum(['csv', 'pdf']), ...printing }),
  reviewTrail: z.strictObject(signing),
  verify: z.strictObject({ recompute: z.boolean().optional(), against: upload.optional(), password }),
  confirmClock: z.strictObject({ reason, ...signing }),
  backup: z.strictObject({ out }),
  archive: z.strictObject({ out, ...signing }),

  ...DRAFT_REQUESTS,
  ...EDITOR_REQUESTS,
  ...HELD_REQUESTS,
};
