export const ROLES = ['statistician', 'board-member', 'auditor'] as const;
export type Role = (typeof ROLES)[number];

export const ROLE_NAMES: Record<Role, string> = {
  statistician: 'statistician',
  'board-member': 'board member',
  auditor: 'auditor',
};

const STATISTICIAN: readonly Role[] = ['statistician'];
const UNBLINDED: readonly Role[] = ['statistician', 'board-member'];

interface ActionRule {
  /** Neutral: the trail is open to auditors, so no label may depend on a result. */
  label: string;
  roles: readonly Role[];
  /** The kinds of record that it may write; "keyring" stands for any keyring. */
  writes: readonly string[];
}

const rule = (label: string, roles: readonly Role[], ...writes: string[]): ActionRule => ({ label, roles, writes });
const MEETING = ['source', 'snapshot', 'reason'];
const NEW_KEYS = ['key', 'grant', 'recovery', 'keyring'];

/** Everything that the trail can hold, and who may do it. The service and `verify` both read this table. */
export const ACTIONS = {
  'trial-created': rule('Trial created', STATISTICIAN, 'user', 'plan', 'recovery', 'keyring'),
  'plan-drafted': rule('Draft plan replaced', STATISTICIAN, 'plan'),
  'simulation-attached': rule('Simulation attached to the draft plan', STATISTICIAN, 'simulation'),
  'plan-locked': rule('Plan locked', STATISTICIAN, 'lock'),
  'plan-exported': rule('Plan exported', UNBLINDED, 'report'),
  'plan-amended': rule('Plan amended', STATISTICIAN, 'plan', 'reason'),
  'band-declared': rule('Declaration for the next look', STATISTICIAN, 'declaration'),
  'data-checked': rule('Data checked (pooled)', STATISTICIAN),
  'rehearsal-run': rule('Rehearsal on dummy arms', STATISTICIAN),
  'rehearsal-exported': rule('Report of a rehearsal exported', STATISTICIAN),
  'look-started': rule('Look started', STATISTICIAN),
  'look-abandoned': rule('Look abandoned', STATISTICIAN),
  'look-committed': rule('Look committed', STATISTICIAN, 'result', ...MEETING),
  'look-corrected': rule('Look corrected', STATISTICIAN, 'result', ...MEETING),
  'review-committed': rule('Safety review committed', STATISTICIAN, 'review', ...MEETING),
  'results-viewed': rule('Unblinded results viewed', UNBLINDED),
  'subjects-listed': rule('Subjects behind a count listed', UNBLINDED, 'reason'),
  'subject-viewed': rule("One subject's unblinded data viewed", UNBLINDED, 'reason'),
  'results-exported': rule('Unblinded table or chart exported', UNBLINDED),
  'derived-data-exported': rule('Unblinded data of each subject exported', STATISTICIAN),
  'comment-written': rule("Statistician's comment written", STATISTICIAN, 'note'),
  'minutes-written': rule('Minutes written', UNBLINDED, 'note'),
  'unsaved-text-kept': rule('Unsaved text kept for its writer', UNBLINDED, 'unsaved'),
  'recommendation-recorded': rule('Recommendation recorded', UNBLINDED, 'recommendation'),
  'closed-report-exported': rule('Closed report exported', UNBLINDED, 'report'),
  'open-report-exported': rule('Open report exported', UNBLINDED, 'report'),
  'closed-minutes-exported': rule('Closed minutes exported', UNBLINDED, 'report'),
  'open-minutes-exported': rule('Open minutes exported', UNBLINDED, 'report'),
  'letter-previewed': rule('Letter to the sponsor read before signing', ['board-member']),
  'letter-exported': rule('Letter to the sponsor exported', ['board-member'], 'report'),
  'report-countersigned': rule('Report countersigned', UNBLINDED, 'report'),
  'trial-closed': rule('Trial closed', STATISTICIAN, 'closure'),
  'archive-exported': rule('Complete archive exported', STATISTICIAN),
  'backup-made': rule('Backup made', STATISTICIAN),
  'backup-restored': rule('Restored from a backup', STATISTICIAN),
  'clock-corrected': rule('Clock confirmed after going back', STATISTICIAN, 'reason'),
  'user-enrolled': rule('User enrolled', STATISTICIAN, 'user', 'grant', 'keyring'),
  'user-revoked': rule('User revoked', STATISTICIAN, 'user', ...NEW_KEYS),
  'keys-replaced': rule('Data key and recovery key replaced', STATISTICIAN, ...NEW_KEYS),
  'statistician-recovered': rule('Statistician enrolled with the recovery key', STATISTICIAN, 'user', ...NEW_KEYS),
  'passphrase-changed': rule('Passphrase changed', ROLES, 'keyring'),
  'certificate-imported': rule('Certificate imported', ROLES, 'user', 'keyring'),
  'certificate-made': rule('Self-signed certificate made', ROLES, 'user', 'keyring'),
  'trail-viewed': rule('Trail viewed', ROLES),
  'trail-exported': rule('Trail exported', ROLES),
  'trail-reviewed': rule('Trail reviewed', ROLES),
  'file-verified': rule('File verified', ROLES),
  'signed-in': rule('Signed in', ROLES),
  'sign-in-failed': rule('Sign-in failed', []),
};

export type Action = keyof typeof ACTIONS;

export const isAction = (name: string): name is Action => Object.hasOwn(ACTIONS, name);

export const may = (role: Role, action: Action) => ACTIONS[action].roles.includes(role);
