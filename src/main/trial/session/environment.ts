import type { Progress } from '../../../core/base/compute.ts';
import type { Paper } from '../../../core/service/api.ts';
import type { Compute } from '../../../core/service/tasks.ts';

/** What a window's host can ask of the operating system. A dialog that is cancelled gives undefined. */
export interface Desktop {
  dialogs?: {
    open(what: 'trial' | 'folder', folder: string): Promise<string | undefined>;
    /** Asks before it gives the path of a file that exists. */
    save(paper: Paper, path: string): Promise<string | undefined>;
  };
  /** In the file manager. */
  show(path: string): void | Promise<void>;
}

/** What a host decides for the service. */
export interface Environment {
  /** How the host names itself to the user. */
  host: string;
  /** A window holds a sign-in open, so its sign-in is an entry of its own. A command's is the command's entry. */
  interactive: boolean;
  desktop?: Desktop;
  trial?: string;
  threads?: number;
  onProgress?: (progress: Progress) => void;
  /** Told before the work goes on. */
  onWarning?: (warning: string) => void;
  now: () => Date;
  scryptCost: number;
}

/** Long work that a user can watch and cancel. */
export interface Job {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

export const UNWATCHED: Job = { signal: new AbortController().signal, onProgress: () => undefined };

export async function onWorkers<T>(
  { environment: { threads } }: { environment: Environment },
  { signal, steady }: Partial<Job> & { steady?: boolean },
  work: (compute: Compute) => Promise<T>,
): Promise<T> {
  return (await import('../../compute/pool.ts')).withWorkers({ threads, steady, signal }, work);
}
