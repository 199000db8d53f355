import type { ReviewResult } from '../../look/result.ts';
import type { Plan } from '../../plan/schema.ts';
import type { Block, Section } from '../common/document.ts';

/** For the first page. */
export const laboratoryOverview = (_plan: Plan, _result: ReviewResult): Block[] => [];

export const laboratorySections = (_plan: Plan, _result: ReviewResult): Section[] => [];
