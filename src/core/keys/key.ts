// A key is declared once, with its type and default, its label and its help. The JSON Schema, the editor's fields and
// the manual's tables all come from that.
import * as z from 'zod';

/** How the editor takes a value. A number, a list of numbers and a choice are told from the key's type. */
export type Input =
  | 'text'
  | 'number'
  | 'numbers'
  | 'choice'
  | 'flag'
  | 'items'
  | 'list'
  | 'stated'
  | 'codes'
  | 'where'
  | 'endpoint'
  | 'endpoints'
  | 'table'
  | 'column'
  | 'subject-column'
  | 'subject-columns';

export interface KeyWords {
  label: string;
  /** A sentence without its full stop. Keys and values stand between backticks. */
  help: string;
  input?: Input;
  /** Shown in an empty field, and in the manual where the key has no default of its own. */
  absent?: string;
  example?: string;
  /** For a choice whose values do not explain themselves. */
  names?: Record<string, string>;
  /** The key beside it whose column, or list, holds the values to choose among. */
  among?: string;
  /** It says only where the data are found, so it may be amended after a look. */
  mapping?: boolean;
}

export const WORDS = z.registry<KeyWords>();

export function key<Schema extends z.ZodType>(schema: Schema, words: KeyWords): Schema {
  const described = schema.meta({ title: words.label, description: words.help });
  WORDS.add(described as z.ZodType, words);
  return described;
}

export type Keys = z.ZodRawShape;

/** The value of an object with these keys, whose `tag` names its definition. */
export type Tagged<Tag extends string, Name extends string, Own extends Keys> = z.output<
  z.ZodObject<Record<Tag, z.ZodLiteral<Name>> & Own>
>;

/** One of several definitions, told apart by `tag`. `Value` is the union of their `Tagged` values. */
export function oneOf<Value>(tag: string, options: [name: string, keys: Keys][]): z.ZodType<Value> {
  const [first, ...rest] = options.map(([name, keys]) => z.strictObject({ [tag]: z.literal(name), ...keys }));
  return z.discriminatedUnion(tag, [first, ...rest]) as z.ZodType as z.ZodType<Value>;
}
