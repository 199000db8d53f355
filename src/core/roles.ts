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
}

/** Everything that the trail can hold, and who may do it. The service and `verify` both read this table. */
export const ACTIONS = {
  'trial-created': { label: 'Trial created', roles: STATISTICIAN },
  'plan-drafted': { label: 'Draft plan replaced', roles: STATISTICIAN },
  'plan-locked': { label: 'Plan locked', roles: STATISTICIAN },
  'band-declared': { label: 'Declaration for the next look', roles: STATISTICIAN },
  'data-checked': { label: 'Data checked (pooled)', roles: STATISTICIAN },
  'look-started': { label: 'Look started', roles: STATISTICIAN },
  'look-abandoned': { label: 'Look abandoned', roles: STATISTICIAN },
  'look-committed': { label: 'Look committed', roles: STATISTICIAN },
  'results-viewed': { label: 'Unblinded results viewed', roles: UNBLINDED },
  'recommendation-recorded': { label: 'Recommendation recorded', roles: UNBLINDED },
  'closed-report-exported': { label: 'Closed report exported', roles: UNBLINDED },
  'trail-viewed': { label: 'Trail viewed', roles: ROLES },
  'file-verified': { label: 'File verified', roles: ROLES },
  'signed-in': { label: 'Signed in to the window', roles: ROLES },
  'sign-in-failed': { label: 'Sign-in failed', roles: [] },
} satisfies Record<string, ActionRule>;

export type Action = keyof typeof ACTIONS;

export const isAction = (name: string): name is Action => Object.hasOwn(ACTIONS, name);

export const rolesFor = (action: Action): readonly Role[] => ACTIONS[action].roles;

export const may = (role: Role, action: Action) => rolesFor(action).includes(role);
