// The checks that read no real arm: of a transfer that lacks its randomisation list, and for a rehearsal.
import type { Finding } from '../../data/findings.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import { Random } from '../../numerics/random.ts';
import { cutData } from '../../transfer/cut.ts';
import { type Transfer, withDummyArms } from '../../transfer/dummy-arms.ts';
import { checkTransfer, type Occasion } from './check.ts';
import { type GuardedCheck, guardedCheck } from './guarded-check.ts';

/** A stratum is often a column of the list, and the bare error would send the user to the wrong file. */
const explained = (findings: Finding[], absent: string[]) =>
  findings.map((finding) =>
    absent.length > 0 && /\(plan key (?!tables\.)[^)]*\) is missing\. The header has/.test(finding.message)
      ? {
          ...finding,
          message: `${finding.message} If it is in ${absent.map((name) => `"${name}"`).join(' or ')}, add that table's file.`,
        }
      : finding,
  );

/** The columns by which any part of a plan chooses its rows. */
function filteredColumns(part: unknown): string[] {
  if (typeof part !== 'object' || part === null) return [];
  return Object.entries(part as Record<string, object | undefined>).flatMap(([key, own = {}]) => {
    if (key === 'where') return Object.keys(own);
    if (key !== 'recode') return filteredColumns(own);
    return Object.entries(own).flatMap(([name, meanings]: [string, object]) =>
      Object.values(meanings).includes(null) ? name : [],
    );
  });
}

/** `remedy` says what the look will need. */
export function checkWithoutList(occasion: Occasion, given: Transfer, remedy: string): GuardedCheck {
  const { plan, tables, findings, armOf, absent, isReplaced } = withDummyArms(occasion.plan, given, occasion.cutoff);
  // Rows chosen by real arms and by dummies differ, and to name the subjects would tell their arms.
  const isComparable = !filteredColumns(occasion.plan).some(isReplaced);
  // The earlier data take the same dummy arms, so that only their other changes show.
  const alike = (snapshot: Snapshot): Snapshot => {
    const arm = snapshot.ids.map((id) => armOf.get(id) ?? 0);
    const received = snapshot.safety?.received.map((own, subject) => (own === null ? null : arm[subject]));
    const columns = Object.fromEntries(Object.entries(snapshot.columns).filter(([name]) => !isReplaced(name)));
    return {
      ...snapshot,
      arm,
      columns,
      allotted: undefined,
      safety: received && { events: [], ...snapshot.safety, received },
    };
  };
  const [previous, reviewed, replaced] = [occasion.previous, occasion.reviewed, occasion.replaced].map((own) =>
    own && isComparable ? alike(own) : undefined,
  );
  const notice: Finding = {
    level: 'warning',
    message: `No file gives the randomisation list, so the arms and the treatment received are not checked. ${remedy}`,
  };
  if (!isComparable && (occasion.previous ?? occasion.reviewed ?? occasion.replaced))
    notice.message += " The plan chooses rows by arm, so the data are not compared with the last meeting's.";
  const checked = guardedCheck(
    { ...occasion, plan, previous, reviewed, replaced, lapsed: isComparable ? occasion.lapsed?.map(alike) : [] },
    { tables, findings: [notice, ...findings] },
  );
  // An open report must not describe dummies as data.
  const { columns = {} } = checked.snapshot ?? {};
  for (const name of Object.keys(columns).filter(isReplaced)) columns[name].fill(null);
  return { ...checked, check: { ...checked.check, findings: explained(checked.check.findings, absent) } };
}

export interface RehearsalData {
  findings: Finding[];
  /** One for each earlier cut-off and then this one, or none if there are errors. */
  snapshots: Snapshot[];
}

/** The earlier looks are cut anew from this transfer, since what is stored of them has the real arms. */
export function rehearsalData(occasion: Occasion, given: Transfer, earlier: string[], seed: number): RehearsalData {
  const { plan, absent, ...dummy } = withDummyArms(occasion.plan, given, occasion.cutoff, new Random(seed, 0));
  const { check, snapshot } = checkTransfer({ ...occasion, plan }, dummy);
  if (!snapshot) return { findings: explained(check.findings, absent), snapshots: [] };
  const cuts = earlier.map((cutoff) => cutData(plan, dummy.tables, cutoff));
  const failed = cuts.find((cut) => !cut.snapshot);
  if (failed) return { findings: failed.findings, snapshots: [] };
  return { findings: check.findings, snapshots: [...cuts.flatMap((cut) => cut.snapshot ?? []), snapshot] };
}
