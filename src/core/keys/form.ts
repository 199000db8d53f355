// Declared keys as plain data, for the editor and the manual.
import * as z from 'zod';
import { type Input, type Keys, type KeyWords, WORDS } from './key.ts';

export interface KeyForm extends KeyWords {
  /** With dots, where it lies within another. */
  key: string;
  input: Input;
  /** For a choice. */
  values: (string | number)[];
  /** For a list of objects: the keys of each. */
  items?: KeyForm[];
  default?: unknown;
  required: boolean;
  /** An optional key that it lies within, and whose first key must be given before this one is asked for. */
  needs?: string;
}

function bare(schema: z.core.$ZodType): z.core.$ZodType {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodDefault ? bare(schema.unwrap()) : schema;
}

function inputOf(schema: z.core.$ZodType): Input {
  if (schema instanceof z.ZodNumber) return 'number';
  if (schema instanceof z.ZodBoolean) return 'flag';
  if (schema instanceof z.ZodArray && schema.element instanceof z.ZodObject) return 'items';
  if (schema instanceof z.ZodEnum || schema instanceof z.ZodLiteral) return 'choice';
  if (schema instanceof z.ZodArray) return schema.element instanceof z.ZodNumber ? 'numbers' : 'list';
  return 'text';
}

export function formOf(keys: Keys): KeyForm[] {
  return Object.entries(keys).flatMap(([name, schema]): KeyForm[] => {
    const [inner, words, absent] = [bare(schema), WORDS.get(schema), z.safeParse(schema, undefined)];
    if (inner instanceof z.ZodObject) {
      return formOf(inner.shape).map((own, index) => ({
        ...own,
        key: `${name}.${own.key}`,
        among: own.among && `${name}.${own.among}`,
        required: own.required && !absent.success,
        needs:
          absent.success && index > 0 && !z.safeParse(inner, {}).success ? name : own.needs && `${name}.${own.needs}`,
      }));
    }
    if (!words) throw new Error(`The key ${name} has no label or help.`);
    const values: unknown[] =
      inner instanceof z.ZodEnum ? inner.options : inner instanceof z.ZodLiteral ? [...inner.values] : [];
    const input = words.input ?? inputOf(inner);
    const items =
      inner instanceof z.ZodArray && inner.element instanceof z.ZodObject ? formOf(inner.element.shape) : undefined;
    return [
      {
        ...words,
        key: name,
        input,
        items,
        values: values as KeyForm['values'],
        default: absent.data,
        required: !absent.success,
      },
    ];
  });
}
