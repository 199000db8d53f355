// The service: every front end reaches the use cases through this one map.
import { resolve } from 'node:path';
import { type Bridge, type Call, type Method, type Request, REQUESTS, type Responses } from '../../core/api.ts';
import { badInput, DeskError, messageOf, refusal } from '../../core/errors.ts';
import type { Progress } from '../../core/look/analyse.ts';
import { SOFTWARE } from '../resources.ts';
import { SCRYPT_COST } from '../store/cipher.ts';
import { readTrail } from './audit.ts';
import { declare } from './declarations.ts';
import { bounds, propose } from './design.ts';
import type { Environment, Job } from './environment.ts';
import { createExample, exampleOf, examples, exampleUpload } from './examples.ts';
import { checkData, showLook, takeLook } from './looks.ts';
import { createTrial, lockPlan, readPlan, replaceDraft } from './plans.ts';
import { recordRecommendation } from './recommendations.ts';
import { exportReport } from './reports.ts';
import { Session } from './session.ts';
import { statusOf } from './status.ts';
import { verify } from './verify.ts';
import { listFolder, workspace } from './workspace.ts';

type Handlers = { [M in Method]: (request: Request<M>) => Responses[M] | Promise<Responses[M]> };

export class Desk {
  private readonly environment: Environment;
  private signedIn?: Session;
  private running?: { controller: AbortController; progress: Progress; done: Promise<unknown> };

  constructor(environment: Pick<Environment, 'host' | 'interactive'> & Partial<Environment>) {
    this.environment = { now: () => new Date(), scryptCost: SCRYPT_COST, ...environment };
  }

  private readonly handlers: Handlers = {
    startup: () => ({
      software: SOFTWARE,
      host: this.environment.host,
      workspace: workspace(),
      trial: this.environment.trial ? resolve(this.environment.trial) : null,
      examples: examples().map(({ id, title }) => ({ id, title })),
    }),
    listFolder: ({ folder }) => listFolder(folder),
    createTrial: (request) => this.enter(() => createTrial(request, this.environment)),
    createExample: (request) => this.enter(() => createExample(request, this.environment)),
    exampleFiles: () => {
      const example = exampleOf(this.session.file);
      return example?.files.map((file) => exampleUpload(example, file)) ?? [];
    },
    signIn: ({ file, user, passphrase }) =>
      this.enter(() => Session.signIn(resolve(file), user, passphrase, this.environment)),
    signOut: () => this.close().then(() => null),
    status: () => statusOf(this.session),
    readPlan: () => readPlan(this.session),
    replaceDraft: (request) => this.change(replaceDraft, request),
    lock: (request) => this.change(lockPlan, request),
    declare: (request) => {
      declare(this.session, request);
      return readPlan(this.session);
    },
    check: (request) => this.asJob((job) => checkData(this.session, request, job)),
    look: (request) => this.asJob((job) => takeLook(this.session, request, job)),
    progress: () => this.running?.progress ?? null,
    cancel: () => {
      this.running?.controller.abort();
      return null;
    },
    show: (request) => showLook(this.session, request),
    decide: (request) => this.change(recordRecommendation, request),
    report: (request) => exportReport(this.session, request),
    bounds,
    propose: (request) => this.asJob((job) => propose(request, job)),
    audit: () => readTrail(this.session),
    verify: (request) => this.asJob((job) => verify(this.session, request, job)),
  };

  private get session(): Session {
    if (!this.signedIn) throw refusal('No trial is open.', 'Open one and sign in.');
    return this.signedIn;
  }

  private async enter(open: () => Promise<Session>) {
    const session = await open();
    await this.close();
    this.signedIn = session;
    return statusOf(session);
  }

  private async change<Input>(action: (session: Session, request: Input) => void | Promise<void>, request: Input) {
    await action(this.session, request);
    return statusOf(this.session);
  }

  private async asJob<T>(work: (job: Job) => Promise<T>): Promise<T> {
    if (this.running) throw refusal('One computation runs at a time.', 'Wait for it, or cancel it.');
    const controller = new AbortController();
    const onProgress = (progress: Progress) => {
      if (this.running) this.running.progress = progress;
      this.environment.onProgress?.(progress);
    };
    const done = work({ signal: controller.signal, onProgress });
    this.running = { controller, done, progress: { label: 'Starting', fraction: 0 } };
    try {
      return await done;
    } finally {
      this.running = undefined;
    }
  }

  /** Cancels any computation, lets it leave its entry, and forgets the keys. */
  async close(): Promise<void> {
    this.running?.controller.abort();
    await Promise.allSettled([this.running?.done]);
    this.signedIn?.file.close();
    this.signedIn = undefined;
  }

  readonly call: Call = async (method, request) => {
    if (!Object.hasOwn(REQUESTS, method)) throw badInput(`There is no action "${method}".`);
    const { data, error } = REQUESTS[method].safeParse(request);
    if (error)
      throw badInput(
        error.issues
          .map(({ path, message }) => `${path.length > 0 ? `The ${String(path.at(-1))} ` : ''}${message}.`)
          .join(' '),
      );
    return this.handlers[method](data as typeof request);
  };

  /** For a window, whose requests arrive untyped and whose errors must travel as values. */
  readonly bridge: Bridge = async (method, request) => {
    try {
      return { ok: true, value: await this.call(method as Method, request as Request<Method>) };
    } catch (error) {
      return { ok: false, kind: error instanceof DeskError ? error.kind : 'fault', message: messageOf(error) };
    }
  };
}
