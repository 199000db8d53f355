import { reactive } from 'vue';
import type { TrialStatus } from '../core/service/api.ts';

/** Recovery keys that are not yet stored. A lock hides one until the same user signs in again. */
export const unstored = reactive(new Map<string, string>());

export const holderOf = ({ file, user }: TrialStatus) => JSON.stringify([file, user.user]);
