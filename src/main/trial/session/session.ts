import { createHmac, timingSafeEqual } from 'node:crypto';
import { refusal } from '../../../core/base/errors.ts';
import { timestamp } from '../../../core/present/common/format.ts';
import { type Action, ACTIONS, may, ROLE_NAMES } from '../../../core/rules/roles.ts';
import { newKey } from '../../store/cipher.ts';
import { keyCount, openDataKeys } from '../../store/data-keys.ts';
import { readOnly } from '../../store/database.ts';
import { openKeyring, publicKeyOf, type Secrets } from '../../store/keyring.ts';
import type { UserRecord } from '../../store/rows.ts';
import { type NewEntry, TrialFile } from '../../store/trial-file.ts';
import { findUser, holderOf } from '../people/users.ts';
import { accessEntryDue, hasUnseenRecommendation } from './access.ts';
import type { Environment } from './environment.ts';

/** Records the failure, naming the user only if there is one: what was typed might be a passphrase. */
export function failedSignIn(file: TrialFile, environment: Environment, user: string | undefined): Error {
  if (file.writable) file.append(null, environment.now(), { action: 'sign-in-failed', detail: user ? { user } : {} });
  return refusal('The user name or passphrase is wrong.', 'Check both and try again.');
}

/** Clocks that are kept in step still move back by a little. */
const CLOCK_TOLERANCE_MS = 60_000;

/** Signing in and reading the trail must stay possible, or nobody could see what went wrong and confirm the clock. */
const WHATEVER_THE_CLOCK: Action[] = ['signed-in', 'trail-viewed', 'file-verified', 'clock-corrected'];

/** What a read-only file allows. None of them is refused for how the trial stands. */
const WITHOUT_AN_ENTRY: Action[] = ['trail-viewed', 'file-verified', 'results-viewed'];

export function clockBehind(file: TrialFile, now: Date): string | undefined {
  const latest = file.latestTime();
  return now.getTime() < Date.parse(latest) - CLOCK_TOLERANCE_MS ? latest : undefined;
}

export function requireClockSound(file: TrialFile, now: Date): void {
  const latest = clockBehind(file, now);
  if (!latest) return;
  throw refusal(
    `Time in the trail only goes forward, but this computer's clock (${timestamp(now.toISOString())}) is before its last entry (${timestamp(latest)}).`,
    'Set the clock. If it is right and the entry was wrong, a statistician can confirm the clock.',
  );
}

/** A user signed in to a trial file. Every change goes through `commit`, which enforces the role. */
export class Session {
  readonly file: TrialFile;
  readonly environment: Environment;
  secrets: Secrets;
  private readonly userName: string;
  private readonly salt = newKey();
  private passphraseProof: Buffer;
  private readonly opened = new Map<number, unknown>();
  private readonly lent = new Map<number, WeakRef<object>>();
  private keys: Buffer[] = [];

  constructor(file: TrialFile, environment: Environment, user: string, secrets: Secrets, passphrase: string) {
    this.file = file;
    this.environment = environment;
    this.userName = user;
    this.secrets = secrets;
    this.passphraseProof = this.proofOf(passphrase);
  }

  static async signIn(
    path: string,
    name: string,
    passphrase: string,
    environment: Environment,
    shownAs = path,
  ): Promise<Session> {
    const file = TrialFile.open(path, shownAs);
    try {
      const { user, publicKey } = findUser(file, name) ?? {};
      const keyring = user && file.keyring(holderOf(user));
      const secrets = keyring && (await openKeyring(file.trial().uid, keyring, passphrase));
      if (!user || !secrets || publicKeyOf(secrets.trailKey) !== publicKey) throw failedSignIn(file, environment, user);
      const session = new Session(file, environment, user, secrets, passphrase);
      if (environment.interactive && file.writable)
        session.commit(() => session.accessDue() ?? { action: 'signed-in' });
      return session;
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** Read afresh each time, since another program may have changed it. */
  get user(): UserRecord {
    return this.requireEnrolled();
  }

  private requireEnrolled(): UserRecord {
    const user = findUser(this.file, this.userName);
    if (!user || user.revoked) throw refusal('Your access to this trial has been revoked.', 'Ask its statistician.');
    return user;
  }

  get hasDataKey(): boolean {
    return this.secrets.dataKey !== undefined;
  }

  /** Oldest first. Another program may have added one since this session began. */
  dataKeys(): Buffer[] {
    const { dataKey, trailKey } = this.secrets;
    if (!dataKey) throw refusal('An auditor holds no key to the results.', 'Ask a statistician or a board member.');
    return this.file.read(() => {
      if (this.keys.length !== keyCount(this.file)) {
        this.requireEnrolled();
        this.keys = openDataKeys(this.file, Buffer.from(dataKey, 'base64'), trailKey);
      }
      return this.keys;
    });
  }

  /** After the user's keyring has been replaced. */
  adopt(secrets: Secrets, passphrase: string): void {
    [this.secrets, this.passphraseProof] = [secrets, this.proofOf(passphrase)];
  }

  private proofOf(passphrase: string): Buffer {
    return createHmac('sha256', this.salt).update(passphrase.normalize('NFKC')).digest();
  }

  private accessDue(): NewEntry | undefined {
    return this.hasDataKey ? accessEntryDue(this.file, this.user.user) : undefined;
  }

  /** Writes the entry for access if one is due, and tells whether the board's recommendations may now be told. */
  recordAccess(): boolean {
    if (!this.hasDataKey) return false;
    if (!this.file.writable) return !hasUnseenRecommendation(this.file, this.user.user);
    const entry = this.accessDue();
    if (entry) this.commit(entry);
    return true;
  }

  /** The start of every action. It comes before any transaction, so that a refusal does not undo the entry for access. */
  require(action: Action): void {
    this.requireRole(action);
    if (!this.recordAccess() && !this.file.writable && !WITHOUT_AN_ENTRY.includes(action))
      throw readOnly(this.file.path);
  }

  private requireRole(action: Action): void {
    const { role } = this.user;
    if (may(role, action)) return;
    const allowed = ACTIONS[action].roles.map((other) => ROLE_NAMES[other]).join(' or ');
    throw refusal(`Your role (${ROLE_NAMES[role]}) does not allow this.`, `Ask a ${allowed}.`);
  }

  /** For an action that is signed: the role must allow it, and the passphrase is asked for again. */
  requireSignature(action: Action, passphrase: string): void {
    this.require(action);
    if (!timingSafeEqual(this.proofOf(passphrase), this.passphraseProof))
      throw failedSignIn(this.file, this.environment, this.userName);
  }

  /** A function is called inside the transaction, so that the rules it checks still hold when the entry is written. */
  commit(make: NewEntry | (() => NewEntry)): void {
    this.file.write(() => {
      const entry = typeof make === 'function' ? make() : make;
      this.requireRole(entry.action);
      if (!WHATEVER_THE_CLOCK.includes(entry.action)) requireClockSound(this.file, this.environment.now());
      const { user, role } = this.user;
      const dataKey = this.hasDataKey ? this.dataKeys().at(-1) : undefined;
      this.file.append({ user, role, trailKey: this.secrets.trailKey, dataKey }, this.environment.now(), entry);
    });
  }

  bytes(record: number): Buffer {
    return this.file.secret(record, this.dataKeys()[keyCount(this.file, record) - 1]);
  }

  /** As `json`, for a record too large to keep: it is opened again once nothing holds it. */
  largeJson<Content extends object>(record: number): Content {
    const content = this.lent.get(record)?.deref() ?? (JSON.parse(this.bytes(record).toString()) as object);
    this.lent.set(record, new WeakRef(content));
    return content as Content;
  }

  /** A sealed JSON record. Records never change, so each is opened once. */
  json<Content>(record: number): Content {
    if (!this.opened.has(record)) this.opened.set(record, JSON.parse(this.bytes(record).toString()));
    return this.opened.get(record) as Content;
  }
}
