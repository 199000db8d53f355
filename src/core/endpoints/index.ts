// Every kind of endpoint.
import type { Where } from '../keys/values.ts';
import type { EndpointDefinition, Started } from './definition.ts';
import { outcome } from './outcome/index.ts';
import { recurrent } from './recurrent/index.ts';
import { repeated } from './repeated/index.ts';
import { timeToEvent } from './time-to-event/index.ts';

export const ENDPOINT_KINDS = [timeToEvent, recurrent, repeated, outcome];

type Defined = (typeof ENDPOINT_KINDS)[number];

export type Endpoint = Parameters<Defined['words']>[0];
export type EndpointData = Parameters<Defined['currency']>[0] & Started;
export type EndpointKind = Endpoint['kind'];

const BY_KIND = new Map<string, unknown>(ENDPOINT_KINDS.map((own) => [own.kind, own]));

/** An endpoint and its data are always of the same kind. */
export const kindOf = ({ kind }: { kind: EndpointKind }) =>
  BY_KIND.get(kind) as EndpointDefinition<Endpoint, EndpointData>;

export const hasEvents = (of: { kind: EndpointKind }) => kindOf(of).events !== undefined;

export const shapeOf = (of: { kind: EndpointKind }) => kindOf(of).curve.shape;

/** Each with its plan key. */
export const tablesReadBy = (id: string, endpoint: Endpoint): { key: string; table: string; where?: Where }[] =>
  endpoint.table === undefined
    ? (kindOf(endpoint).sources?.(endpoint) ?? []).map((own) => ({ ...own, key: `endpoints.${id}.${own.key}` }))
    : [{ key: `endpoints.${id}`, table: endpoint.table, where: endpoint.where }];

/** What its times are measured from, in words. */
export const originOf = (endpoint: Endpoint) => ('origin' in endpoint && endpoint.origin) || 'entry';
