import * as z from 'zod';
import { parseJson } from '../keys/parse.ts';
import { inconsistencies } from './consistency.ts';
import { type Plan, planSchema } from './schema.ts';

export const parsePlan = (text: string, file: string): Plan =>
  parseJson(text, file, 'plan', planSchema, inconsistencies);

/** For editors. It knows each key's shape, and not whether the keys agree with each other. */
export const planJsonSchema = () => ({
  title: 'DSMB Desk plan',
  ...z.toJSONSchema(planSchema, { io: 'input', target: 'draft-7', reused: 'ref' }),
});
