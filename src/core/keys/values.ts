// Types of value that many keys share.
import * as z from 'zod';

export const text = z.string().trim().min(1);
export const time = z.number().min(0);
export const times = z.array(time).min(1);
export const positive = z.number().positive();
export const codes = z.array(z.union([z.string(), z.number()])).min(1);
export const where = z.record(text, codes).optional();
export const columns = z.array(text).default([]);

export type Codes = z.output<typeof codes>;
export type Where = z.output<typeof where>;
