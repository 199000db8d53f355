// A choice for a band's next look, made before that look's data are loaded.
import * as z from 'zod';
import { fixedDomain } from './schema.ts';

export const declarationSchema = z.strictObject({
  band: z.string(),
  domain: fixedDomain.optional(),
  /** The component of a joint band that the domain is for; by default, all. */
  component: z.string().optional(),
  /** The next look's own share, in place of the spending rule's. */
  alpha: z.number().min(0).optional(),
  drop: z.array(z.string()).min(1).optional(),
  reason: z.string().trim().min(1),
});

export type Declaration = z.output<typeof declarationSchema>;
