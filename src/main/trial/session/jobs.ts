// The long work in hand, which a front end can watch and cancel.
import type { Progress } from '../../../core/base/compute.ts';
import { refusal } from '../../../core/base/errors.ts';
import type { Job } from './environment.ts';

interface Running {
  controller: AbortController;
  progress: Progress;
  done?: Promise<unknown>;
}

export class Jobs {
  /** The latest is the one on show. */
  private readonly running: Running[] = [];
  private readonly onProgress?: Job['onProgress'];
  private computing = false;

  constructor(onProgress?: Job['onProgress']) {
    this.onProgress = onProgress;
  }

  /** For showing and exporting, which other work must not refuse. */
  async beside<T>(work: (job: Job) => Promise<T>): Promise<T> {
    const own: Running = { controller: new AbortController(), progress: { label: 'Starting', fraction: 0 } };
    const onProgress = (progress: Progress) => {
      own.progress = progress;
      this.onProgress?.(progress);
    };
    this.running.push(own);
    try {
      return await (own.done = work({ signal: own.controller.signal, onProgress }));
    } finally {
      this.running.splice(this.running.indexOf(own), 1);
    }
  }

  async alone<T>(work: (job: Job) => Promise<T>): Promise<T> {
    if (this.computing) throw refusal('One computation runs at a time.', 'Wait for it, or cancel it.');
    this.computing = true;
    try {
      return await this.beside(work);
    } finally {
      this.computing = false;
    }
  }

  progress(): Progress | null {
    return this.running.at(-1)?.progress ?? null;
  }

  cancel(): void {
    this.running.at(-1)?.controller.abort();
  }

  /** Cancels all, and lets each leave its entry. */
  async end(): Promise<void> {
    for (const { controller } of this.running) controller.abort();
    await Promise.allSettled(this.running.map(async ({ done }) => done));
  }
}
