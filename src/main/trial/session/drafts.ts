import type { Environment } from './environment.ts';
import type { Session } from './session.ts';

export const draftHandlers = (_signedIn: () => Session | undefined, _environment: () => Environment) => ({});
