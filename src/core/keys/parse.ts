import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import * as z from 'zod';
import { badInput } from '../base/errors.ts';
import { MOST_LEVELS, TOO_DEEP } from '../base/nesting.ts';
import { keyOf, type Problem } from './problems.ts';

const oneOf = (values: unknown[]) =>
  `must be ${values.length > 1 ? 'one of ' : ''}${values.map((value) => JSON.stringify(value)).join(', ')}`;

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${issue.expected === 'int' ? 'a whole number' : `of type ${issue.expected}`}`;
    case 'invalid_value':
      return oneOf(issue.values);
    case 'invalid_union':
      return 'options' in issue && Array.isArray(issue.options) ? oneOf(issue.options) : undefined;
    case 'too_small':
      if (issue.origin === 'array')
        return `needs at least ${issue.minimum} ${issue.minimum === 1 ? 'entry' : 'entries'}`;
      if (issue.origin === 'string') return 'must not be empty';
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
    case 'too_big':
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${issue.origin === 'string' ? ' characters' : ''}`;
    default:
      return undefined;
  }
}

function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({
      key: keyOf([...issue.path, key]),
      message: 'is not a key that this version knows',
    }));
  }
  const { message } = issue.code === 'invalid_key' ? issue.issues[0] : issue;
  return [{ key: keyOf(issue.path) || 'the file', message }];
}

/** JSON.parse would keep the last of two equal keys without a word. */
function* repeatedKeys(node: Node, path: PropertyKey[]): Generator<Problem> {
  const seen = new Set<string>();
  for (const [index, child] of (node.children ?? []).entries()) {
    if (child.type !== 'property' || !child.children) {
      yield* repeatedKeys(child, [...path, index]);
      continue;
    }
    const name = String(child.children[0].value);
    if (seen.has(name)) yield { key: keyOf([...path, name]), message: 'is given twice' };
    seen.add(name);
    yield* repeatedKeys(child.children[1], [...path, name]);
  }
}

function requireShallow(text: string, file: string): void {
  let depth = 0;
  const enter = () => {
    if (++depth > MOST_LEVELS) throw badInput(`${file} ${TOO_DEEP}.`);
  };
  const leave = () => void depth--;
  visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave });
}

function syntaxTree(text: string, file: string): Node {
  requireShallow(text, file);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  if (tree && errors.length === 0) return tree;
  const line = text.slice(0, errors[0].offset).split('\n').length;
  const cause = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw badInput(`${file} is not valid JSON: ${cause} on line ${line}.`);
}

/** A value that fits a schema and is consistent, or every problem found, each under its key. */
export function validate<T>(
  value: unknown,
  schema: z.ZodType<T>,
  inconsistent: (value: T) => Iterable<Problem>,
): { data?: T; problems: Problem[] } {
  const { data, error } = schema.safeParse(value, { error: explain });
  const problems = error ? error.issues.flatMap(problemsOf) : [...inconsistent(data)];
  return problems.length > 0 ? { problems } : { data, problems };
}

export function parseJson<T>(
  text: string,
  file: string,
  what: string,
  schema: z.ZodType<T>,
  inconsistent: (value: T) => Iterable<Problem>,
): T {
  const repeated = [...repeatedKeys(syntaxTree(text, file), [])];
  const { data, problems } = validate(JSON.parse(text), schema, inconsistent);
  if (data && repeated.length === 0) return data;
  const lines = [...repeated, ...problems].map(({ key, message }) => `  ${key}: ${message}`);
  throw badInput([`${file} is not a valid ${what}:`, ...lines].join('\n'));
}
