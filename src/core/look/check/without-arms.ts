// The checks that read no real arm: of a transfer that lacks its randomisation list, and for a rehearsal.
import { series } from '../../base/words.ts';
import type { Finding } from '../../data/findings.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import { Random } from '../../numerics/random.ts';
import { cutData } from '../../transfer/cut.ts';
import { type Transfer, withDummyArms } from '../../transfer/dummy-arms.ts';
import { checkTransfer, type Occasion } from './check.ts';
import { type GuardedCheck, guardedCheck } from './guarded-check.ts';

/** `remedy` says what the look will need. */
export function checkWithoutList(occasion: Occasion, given: Transfer, remedy: string): GuardedCheck {
  const { plan, tables, findings, armOf } = withDummyArms(occasion.plan, given, occasion.cutoff);
  // The earlier data take the same dummy arms, so that only their other changes show.
  const alike = (snapshot: Snapshot): Snapshot => {
    const arm = snapshot.ids.map((id) => armOf.get(id) ?? 0);
    const received = snapshot.safety?.received.map((own, subject) => (own === null ? null : arm[subject]));
    return { ...snapshot, arm, allotted: undefined, safety: received && { events: [], ...snapshot.safety, received } };
  };
  const [previous, reviewed, replaced] = [occasion.previous, occasion.reviewed, occasion.replaced].map(
    (own) => own && alike(own),
  );
  const notice: Finding = {
    level: 'warning',
    message: `No file gives the randomisation list, so the arms and the treatment received are not checked. ${remedy}`,
  };
  return guardedCheck(
    { ...occasion, plan, previous, reviewed, replaced, lapsed: occasion.lapsed?.map(alike) },
    { tables, findings: [notice, ...findings] },
  );
}

export interface RehearsalData {
  findings: Finding[];
  /** One for each earlier cut-off and then this one, or none if there are errors. */
  snapshots: Snapshot[];
}

/** The earlier looks are cut anew from this transfer, since what is stored of them has the real arms. */
export function rehearsalData(occasion: Occasion, given: Transfer, earlier: string[], seed: number): RehearsalData {
  const { plan, replaced, ...dummy } = withDummyArms(occasion.plan, given, occasion.cutoff, new Random(seed, 0));
  if (replaced.length > 0)
    dummy.findings.push({ level: 'information', message: `Dummy arms stand in place of ${series(replaced)}.` });
  const { check, snapshot } = checkTransfer({ ...occasion, plan }, dummy);
  if (!snapshot) return { findings: check.findings, snapshots: [] };
  const cuts = earlier.map((cutoff) => cutData(plan, dummy.tables, cutoff));
  const failed = cuts.find((cut) => !cut.snapshot);
  if (failed) return { findings: failed.findings, snapshots: [] };
  return { findings: check.findings, snapshots: [...cuts.flatMap((cut) => cut.snapshot ?? []), snapshot] };
}
