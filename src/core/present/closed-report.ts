import type { Look, Signed } from '../meetings.ts';
import type { Plan } from '../plan/schema.ts';
import { facts, heading, type Section } from './document.ts';
import { longDate, signedText } from './format.ts';
import { lookSections, lookTitle } from './look.ts';
import { planSections } from './plan.ts';

/** The trail's head when a report was made. A file that lacks that entry has been rolled back. */
export interface Anchor {
  uid: string;
  entry: number;
  hash: string;
  meeting: string;
}

export interface Provenance {
  planHash: string;
  lock: Signed | null;
  anchor: Anchor;
  software: string;
  signature: Signed & { meaning: string; fingerprint: string };
}

export interface Report {
  title: string;
  subtitle: string;
  /** On every page. */
  confidentiality: string;
  runningTitle: string;
  sections: Section[];
}

function provenanceSection({ planHash, lock, anchor, software, signature }: Provenance): Section {
  const blocks = [
    facts([
      ['Plan locked by', lock && signedText(lock)],
      ['Plan SHA-256', planHash],
      ['Report made with', software],
      ['Head of the trail', `Entry ${anchor.entry}, ${anchor.hash}`],
    ]),
    heading('Signature'),
    facts([
      ['Signed by', signedText(signature)],
      ['Meaning', signature.meaning],
      ['Certificate SHA-256', signature.fingerprint],
    ]),
  ];
  return { title: 'Provenance', blocks };
}

export function closedReport(plan: Plan, looks: Look[], provenance: Provenance): Report {
  const { result } = looks[looks.length - 1];
  const methods = planSections(plan).flatMap(({ blocks }) => blocks);
  return {
    title: `Closed report: ${lookTitle(plan, result).toLowerCase()}`,
    subtitle: `${plan.trial.id}: ${plan.trial.title}`,
    confidentiality: 'Confidential: unblinded, for the closed session only',
    runningTitle: `${plan.trial.id} · Look ${result.look} · Cut-off ${longDate(result.cutoff)}`,
    sections: [
      ...lookSections(plan, looks),
      { title: 'Methods as planned', blocks: methods },
      provenanceSection(provenance),
    ],
  };
}
