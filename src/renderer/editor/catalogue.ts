// What the service says that a plan can hold.
import { shallowRef } from 'vue';
import type { Catalogue } from '../../core/service/api.ts';

/** Set once, before any screen is shown. */
export const catalogue = shallowRef<Catalogue>({
  endpoints: [],
  statistics: [],
  families: { spending: [], boundary: [], futility: [] },
});

export const endpointKind = (kind?: string) => catalogue.value.endpoints.find(({ name }) => name === kind);

/** All of them while the endpoint's kind is unknown. */
export const statisticsFor = (kind: string) =>
  catalogue.value.statistics.filter(({ endpoints }) => !kind || endpoints.includes(kind));

/** What a draft's statistic estimates. */
export function measureOf(statistic: unknown) {
  const keys = (statistic ?? {}) as Record<string, unknown>;
  const { measures } = catalogue.value.statistics.find(({ name }) => name === keys.kind) ?? {};
  return measures?.findLast(({ when }) => !when || keys[when.key] === when.value);
}

export const sizedBy = (kind: string) => catalogue.value.statistics.find(({ name }) => name === kind)?.sizedBy;
