// The service: every front end reaches the use cases through this one map.
import { dirname, join, resolve } from 'node:path';
import { badInput, DeskError, messageOf, refusal } from '../../core/base/errors.ts';
import { catalogueOf } from '../../core/plan/catalogue.ts';
import { previewPlan } from '../../core/present/plan/preview.ts';
import type { Bridge, Call, Method, Request, Responses } from '../../core/service/api.ts';
import { REQUESTS } from '../../core/service/requests.ts';
import { checkScenario } from '../../core/simulation/scenario-problems.ts';
import { clearLeftovers } from '../files.ts';
import { SOFTWARE } from '../resources.ts';
import { SCRYPT_COST } from '../store/cipher.ts';
import { correctLook, holdReview, takeLook } from './meetings/meetings.ts';
import { writeComment, writeMinutes } from './meetings/notes.ts';
import { closeTrial, recordRecommendation } from './meetings/recommendations.ts';
import { exportRehearsal, rehearse } from './meetings/rehearsal.ts';
import { statusOf } from './meetings/status.ts';
import { listSubjects, showSubject } from './meetings/subjects.ts';
import { checkData, exportFindings } from './meetings/transfers.ts';
import { show } from './meetings/views.ts';
import { importCertificate, makeOwnCertificate } from './people/certificates.ts';
import { replaceKeys } from './people/keys.ts';
import { changePassphrase, enrol, listUsers, revoke } from './people/people.ts';
import { recover } from './people/recovery.ts';
import { amendPlan, compareAmendment } from './plan/amendments.ts';
import { createTrial } from './plan/create.ts';
import { declare } from './plan/declarations.ts';
import { bounds, propose, tail } from './plan/design.ts';
import { editorHandlers } from './plan/editor.ts';
import { createExample, exampleOf, examples, exampleUpload } from './plan/examples.ts';
import { lockPlan, readPlan, replaceDraft } from './plan/plans.ts';
import { attachSimulation, simulateDesign } from './plan/simulations.ts';
import { exportArchive } from './reports/archive.ts';
import { exportDerived } from './reports/derived.ts';
import { exportMinutes, exportPlan } from './reports/documents.ts';
import {
  countersign,
  exportChart,
  exportCheckReport,
  exportLetter,
  exportReport,
  exportTable,
  inspectReport,
  previewLetter,
} from './reports/reports.ts';
import { draftHandlers } from './session/drafts.ts';
import type { Environment, Job } from './session/environment.ts';
import { HeldFiles } from './session/held-files.ts';
import { Jobs } from './session/jobs.ts';
import { Places } from './session/places.ts';
import { Session } from './session/session.ts';
import { keepUnsaved, readUnsaved } from './session/unsaved.ts';
import { listFolder, workspace } from './session/workspace.ts';
import { confirmClock, exportTrail, readTrail, reviewTrail } from './trail/audit.ts';
import { backUp, restore } from './trail/backups.ts';
import { verify } from './trail/verify.ts';

type Handlers = { [M in Method]: (request: Request<M>) => Responses[M] | Promise<Responses[M]> };

/** The requests that write a file, which the user may then ask to be shown. */
const EXPORTS = new Set<Method>([
  'validate',
  'planReport',
  'checkReport',
  'rehearsalReport',
  'exportFindings',
  'report',
  'minutes',
  'letter',
  'countersign',
  'exportTable',
  'exportDerived',
  'exportChart',
  'exportTrail',
  'backup',
  'archive',
]);

export class Desk {
  private readonly environment: Environment;
  private signedIn?: Session;
  private readonly jobs: Jobs;
  private readonly held = new HeldFiles();
  private readonly places = new Places(
    () => this.environment.desktop,
    // A paper of neither side, such as the validation report, may be saved with no trial open.
    ({ side }) => (side || this.signedIn ? this.session.file.path : join(workspace(), 'DSMB Desk')),
  );

  constructor(environment: Pick<Environment, 'host' | 'interactive'> & Partial<Environment>) {
    this.environment = { now: () => new Date(), scryptCost: SCRYPT_COST, ...environment };
    this.jobs = new Jobs(environment.onProgress);
  }

  private readonly handlers: Handlers = {
    startup: () => ({
      software: SOFTWARE,
      host: this.environment.host,
      workspace: workspace(),
      trial: this.environment.trial ? resolve(this.environment.trial) : null,
      examples: examples().map(({ id, title }) => ({ id, title })),
      catalogue: catalogueOf(),
    }),
    listFolder: ({ folder }) => listFolder(folder),
    createTrial: async (request) => this.enterNew(await createTrial(request, this.environment)),
    createExample: async (request) => this.enterNew(await createExample(request, this.environment)),
    exampleFiles: () => {
      const example = exampleOf(this.session.file);
      return example?.files.map((file) => exampleUpload(example, file)) ?? [];
    },
    signIn: async ({ file, user, passphrase }) =>
      this.enter(await Session.signIn(resolve(file), user, passphrase, this.environment)),
    signOut: () => this.close().then(() => null),
    recover: async (request) => this.enterNew(await recover(request, this.environment)),
    restore: async (request) => this.enter(await restore(request, this.environment)),
    status: this.inTrial(statusOf),
    progress: () => this.jobs.progress(),
    cancel: () => {
      this.jobs.cancel();
      return null;
    },

    validate: (request) =>
      this.jobs.alone(async (job) =>
        (await import('./reports/validation.ts')).validate(request, this.environment, job),
      ),
    bounds,
    tail,
    checkScenario: ({ scenario }) => checkScenario(scenario),
    simulate: (request) => this.jobs.alone((job) => simulateDesign(request, this.environment, job)),
    attachSimulation: this.computing(attachSimulation),
    propose: (request) => this.jobs.alone((job) => propose(request, job)),
    previewPlan: ({ plan }) => previewPlan(plan),
    readPlan: this.inTrial(readPlan),
    replaceDraft: this.changing(replaceDraft, statusOf),
    lock: this.changing(lockPlan, statusOf),
    planReport: this.watched(exportPlan),
    compareAmendment: this.watched(compareAmendment),
    amend: this.watched(amendPlan),
    declare: this.changing(declare, readPlan),

    check: this.computing(checkData),
    checkReport: this.computing(exportCheckReport),
    rehearse: this.computing(rehearse),
    rehearsalReport: this.watched(exportRehearsal),
    exportFindings: this.inTrial(exportFindings),
    look: this.computing(takeLook),
    correct: this.computing(correctLook),
    review: this.computing(holdReview),
    show: this.watched(show),
    subjects: this.inTrial(listSubjects),
    subject: this.inTrial(showSubject),
    comment: this.changing(writeComment, () => null),
    writeMinutes: this.changing(writeMinutes, () => null),
    keepUnsaved: this.changing(keepUnsaved, () => null),
    readUnsaved: this.inTrial(readUnsaved),
    decide: this.changing(recordRecommendation, statusOf),
    close: this.changing(closeTrial, statusOf),

    report: this.watched(exportReport),
    minutes: this.watched(exportMinutes),
    previewLetter: this.inTrial(previewLetter),
    letter: this.watched(exportLetter),
    countersign: this.inTrial(countersign),
    inspect: inspectReport,
    exportTable: this.inTrial(exportTable),
    exportDerived: this.computing(exportDerived),
    exportChart: this.inTrial(exportChart),

    users: this.inTrial(listUsers),
    enrol: this.changing(enrol, () => null),
    revoke: this.inTrial(revoke),
    replaceKeys: this.inTrial(replaceKeys),
    makeCertificate: this.changing(makeOwnCertificate, () => null),
    changePassphrase: this.changing(changePassphrase, () => null),
    importCertificate: this.changing(importCertificate, () => null),

    audit: this.inTrial(readTrail),
    exportTrail: this.inTrial(exportTrail),
    reviewTrail: this.changing(reviewTrail, () => null),
    verify: this.computing(verify),
    confirmClock: this.changing(confirmClock, statusOf),
    backup: this.inTrial(backUp),
    archive: this.inTrial(exportArchive),

    ...this.places.handlers,
    ...this.held.handlers,
    ...editorHandlers,
    ...draftHandlers(() => this.signedIn),
  };

  private get session(): Session {
    if (!this.signedIn) throw refusal('No trial is open.', 'Open one and sign in.');
    return this.signedIn;
  }

  private async enter(session: Session) {
    await this.close();
    this.signedIn = session;
    clearLeftovers(dirname(session.file.path));
    this.places.opened(session.file.path);
    return statusOf(session);
  }

  private async enterNew({ session, recoveryKey }: { session: Session; recoveryKey: string }) {
    return { ...(await this.enter(session)), recoveryKey };
  }

  private inTrial<Input, Output>(action: (session: Session, request: Input) => Output) {
    return (request: Input) => action(this.session, request);
  }

  private changing<Input, Output>(
    action: (session: Session, request: Input) => void | Promise<void>,
    answer: (session: Session) => Output,
  ) {
    return async (request: Input) => {
      await action(this.session, request);
      return answer(this.session);
    };
  }

  private computing<Input, Output>(action: (session: Session, request: Input, job: Job) => Promise<Output>) {
    return (request: Input) => this.jobs.alone((job) => action(this.session, request, job));
  }

  private watched<Input, Output>(action: (session: Session, request: Input, job: Job) => Promise<Output>) {
    return (request: Input) => this.jobs.beside((job) => action(this.session, request, job));
  }

  /** Cancels any computation, lets it leave its entry, and forgets the keys. */
  async close(): Promise<void> {
    await this.jobs.end();
    this.signedIn?.file.close();
    this.signedIn = undefined;
    this.held.forget();
    this.places.signedOut();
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
    const answer = await this.handlers[method](this.held.filledIn(data) as typeof request);
    if (EXPORTS.has(method)) {
      const written = answer as { file: string } | { folder: string };
      this.places.wrote('file' in written ? written.file : written.folder);
    }
    return answer;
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
