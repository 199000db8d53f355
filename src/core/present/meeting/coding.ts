// A meeting with its arms under other names: their short labels, or letters that hide them.
import type { Difference } from '../../base/differences.ts';
import { fold } from '../../data/table.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import { withFileLabels } from '../../plan/tables.ts';
import { type Alias, escaped, mentionHider, type Wording } from './arm-mentions.ts';
import type { Dossier } from './meeting.ts';

type Fields = Record<string, unknown>;

/** A value's place: the keys that lead to it, with * for a key that a user chose, and a last [] in a list. */
type Path = string;

const ANY = '*';
const NAMES_AN_ARM = /\.(arm|control|treatments?|dropArms)(\[])?$/;
const KEYED_BY_ARM =
  /(?<!\.plan)\.(subjects|bySeverity|scores)$|\.result\.(safety\.groups\.\*|(laboratory|vitals)\.(tests\.\*|liver))$/;
const KEYED_BY_USER = /\.(endpoints|hybrids|weights|groups|tests|tables|labels|where|recode|recode\.\*)$/;
/** The product's own words, which the presentation looks up. */
const FIXED =
  /\.(kind|statistic|family|scale|better|importance|limits|estimator|rule|afterOverrule|sections|role|recommend|method|basis|correlatedBy|side|zone|flag|sha256|software|reading\.\w+|findings\.level|findings\.correction)$/;
const PROSE =
  /\.(text|message|notes|cautions?|silence|reasons|correction|supersededBy|acknowledgement|decidedBlind|modification|absent\.\w+|hybrids\.\*|(recommendation|amendments|declarations)\.reason|plan\.(tests|endpoints\.\*)\.label)$/;
const DATA = /\.(level|severity|severities|site|category|values|where\.\*|trial\.\w+)$/;
const NAMES_A_TEST = /\.(id|after|test|from|to|all|any|band|component|drop|(weights|hybrids)\.key)$/;
const MEDICAL = /\.(term|system|cause|plan\.safety\.groups\.\*)$/;

interface Renaming {
  arms: Map<string, string>;
  text?: (value: string, path: Path) => string;
  /** Changes an object before its fields are renamed. */
  before?: (value: Fields, path: Path) => Fields;
}

/** A field's new name, and its path. */
function fieldOf(name: string, path: Path, { arms, text }: Renaming): [string, Path] {
  if (path.endsWith('[]')) return [name, `${path.replaceAll('[]', '')}.${name}`];
  if (KEYED_BY_ARM.test(path)) return [arms.get(name) ?? name, `${path}.${ANY}`];
  if (KEYED_BY_USER.test(path)) return [text?.(name, `${path}.key`) ?? name, `${path}.${ANY}`];
  return [name, `${path}.${name}`];
}

/** What two parts of the value share, they share afterwards too. */
function renamer(renaming: Renaming) {
  const { arms, text, before } = renaming;
  const done = new Map<object, unknown>();
  const fields = new Map<Path, Map<string, [string, Path]>>();
  function renamedFields(value: Fields, path: Path): Fields {
    const known = fields.get(path) ?? new Map<string, [string, Path]>();
    fields.set(path, known);
    return Object.fromEntries(
      Object.entries(before?.(value, path) ?? value).map(([name, item]) => {
        const field = known.get(name) ?? fieldOf(name, path, renaming);
        known.set(name, field);
        return [field[0], renamed(item, field[1])];
      }),
    );
  }
  function renamed(value: unknown, path: Path): unknown {
    if (typeof value === 'string')
      return (arms.has(value) && NAMES_AN_ARM.test(path) ? arms.get(value) : text?.(value, path)) ?? value;
    if (typeof value !== 'object' || value === null) return value;
    if (!done.has(value))
      done.set(
        value,
        Array.isArray(value) ? value.map((item) => renamed(item, `${path}[]`)) : renamedFields(value as Fields, path),
      );
    return done.get(value);
  }
  return renamed;
}

type Order = (a: string, b: string) => number;

/** Each arm with its letter, in the order given. */
export const armCodes = (plan: Plan, order: Order) =>
  armNames(plan)
    .sort(order)
    .map((arm, index): [string, string] => [arm, `Arm ${String.fromCharCode(65 + index)}`]);

const plansOf = ({ held, before, looks, replaced }: Dossier) =>
  [held, before, ...looks, ...replaced].flatMap((own) => own?.plan ?? []);

/** Every name and label that an arm has had. */
function aliasesOf(dossier: Dossier, codes: Map<string, string>): Alias[] {
  const pairs = plansOf(dossier).flatMap((plan) => [
    ...armNames(plan).map((arm) => [arm, arm]),
    ...Object.entries(plan.arms.labels ?? {}),
  ]);
  const stringsIn = (value: unknown, arm?: string): string[][] =>
    typeof value === 'string'
      ? [[arm ?? value, value]]
      : Object.entries(value ?? {}).flatMap(([key, item]) => stringsIn(item, Array.isArray(value) ? undefined : key));
  const amended = dossier.amendments
    .flatMap(({ changes }) => changes)
    .filter(({ path }) => path[0] === 'arms')
    .flatMap(({ path, before, after }) =>
      [before, after].flatMap((own) => stringsIn(own, path[1] === 'labels' ? path[2] : undefined)),
    );
  const arms = new Map([...amended, ...pairs].map(([arm, name]) => [name, arm]));
  return [...arms].map(([name, arm]) => ({ name, code: codes.get(arm) }));
}

/** An id is changed alike wherever it stands, and two names never become one. */
function textHider(dossier: Dossier, aliases: Alias[]): (value: string, path: Path) => string {
  const plans = plansOf(dossier);
  const endpointIds = new Set(plans.flatMap(({ endpoints }) => Object.keys(endpoints)));
  const ids = new Map<string, Wording>([
    ...plans
      .flatMap(({ tests, bands }) => [...tests, ...bands, ...bands.flatMap(({ components }) => components ?? [])])
      .map(({ id }) => [id, 'id'] as const),
    ...[...endpointIds].map((id) => [id, 'prose'] as const),
  ]);
  const hiders = new Map((['prose', 'id', 'name', 'medical'] as const).map((own) => [own, mentionHider(aliases, own)]));
  const sources = new Map<string, string[]>();
  function hidden(value: string, wording: Wording): string {
    const own = hiders.get(wording)?.(value) ?? value;
    if (own === value) return value;
    // Names that differ only in case are one name.
    const [alike, source] = [sources.get(fold(own)) ?? [], fold(value)];
    if (!alike.includes(source)) sources.set(fold(own), [...alike, source]);
    const place = alike.includes(source) ? alike.indexOf(source) : alike.length;
    return place === 0 ? own : `${own} (${place + 1})`;
  }
  const changedIds = new Map(
    [...ids].map(([id, own]) => [id, hidden(id, own)] as const).filter(([id, to]) => id !== to),
  );
  /** The product's stored sentences name tests and bands by their ids. */
  const prose = (value: string) =>
    value
      .split(
        new RegExp(
          `(?<=\\b(?:[Tt]est|[Bb]and) "?)(${[...changedIds.keys()].map(escaped).join('|') || '$.'})(?![\\w-])`,
        ),
      )
      .map((part, index) => (index % 2 === 1 ? changedIds.get(part) : hiders.get('prose')?.(part)))
      .join('');

  function hiderAt(path: Path): (value: string) => string {
    if (FIXED.test(path)) return (value) => value;
    if (PROSE.test(path)) return prose;
    if (MEDICAL.test(path)) return (value) => hidden(value, 'medical');
    if (path.endsWith('.topic'))
      return (value) => value.replace(/(?<=^endpoint ).*/, (id) => hidden(id, ids.get(id) ?? 'prose'));
    const [isData, namesATest] = [DATA.test(path), NAMES_A_TEST.test(path)];
    return (value) => {
      if (/^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/.test(value)) return value;
      const isId = namesATest ? ids.has(value) : !isData && endpointIds.has(value);
      return isId ? (changedIds.get(value) ?? value) : hidden(value, 'name');
    };
  }
  const byPath = new Map<Path, (value: string) => string>();
  return (value, path) => {
    const own = byPath.get(path) ?? hiderAt(path.replaceAll('[]', ''));
    byPath.set(path, own);
    return own(value);
  };
}

const NOT_SHOWN = '(not shown)';

export function withCodedArms(dossier: Dossier, order: Order): Dossier {
  const arms = new Map(armCodes(dossier.held.plan, order));
  const aliases = aliasesOf(dossier, arms);
  const names = new Set(aliases.map(({ name }) => fold(name)));
  const givesArm = (value: unknown): boolean =>
    typeof value === 'object'
      ? Object.values(value ?? {}).some(givesArm)
      : (typeof value === 'string' || typeof value === 'number') && names.has(fold(String(value)));

  function before(value: Fields, path: Path): Fields {
    if (path.endsWith('.plan.arms')) return { ...value, labels: undefined };
    // A list's own codes are often A and B too, and would be taken for the key to these.
    if (path.endsWith('.recode')) return Object.fromEntries(Object.entries(value).filter(([, own]) => !givesArm(own)));
    return value;
  }
  const renaming = { arms, text: textHider(dossier, aliases), before };
  const renamed = renamer(renaming);

  /** As the same part of a plan would be. */
  function codedChange({ path: parts, key, before: was, after: is }: Difference): Difference {
    let path = '.plan';
    const coded = parts.map((part) => {
      const [name, next] = key.includes(`[${part}]`) ? [part, `${path}[]`] : fieldOf(part, path, renaming);
      path = next;
      return name;
    });
    const isKey = parts[0] === 'arms' ? parts[1] === 'labels' : parts[2] === 'recode' && givesArm([was, is]);
    const kept = isKey ? coded.slice(0, parts[0] === 'arms' ? 2 : 3) : coded;
    const shown = (value: unknown) => (isKey && value !== undefined ? NOT_SHOWN : renamed(value, path));
    const steps = kept.map((part, index) => (key.includes(`[${part}]`) ? `[${part}]` : index > 0 ? `.${part}` : part));
    return { key: steps.join(''), path: kept, before: shown(was), after: shown(is) };
  }

  const amendments = dossier.amendments.map(({ changes, ...rest }) => ({
    ...(renamed(rest, '.amendments') as typeof rest),
    changes: changes.map(codedChange),
  }));
  return { ...(renamed({ ...dossier, amendments: [] }, '') as Dossier), amendments };
}

/** With the arms' short names, and the files' own labels for columns that the plan has none for. */
export function withLabels(dossier: Dossier): Dossier {
  const { plan, labels } = dossier.held;
  if (!plan.arms.labels && !labels) return dossier;
  const renamed = renamer({ arms: new Map(Object.entries(plan.arms.labels ?? {})) })(dossier, '') as Dossier;
  Object.assign(renamed.held.plan, { tables: withFileLabels(plan, labels).tables });
  return renamed;
}
