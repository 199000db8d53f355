// Every kind of endpoint.
import type { EndpointDefinition } from './definition.ts';
import { recurrent } from './recurrent/index.ts';
import { repeated } from './repeated/index.ts';
import { timeToEvent } from './time-to-event/index.ts';

export const ENDPOINT_KINDS = [timeToEvent, recurrent, repeated];

type Defined = (typeof ENDPOINT_KINDS)[number];

export type Endpoint = Parameters<Defined['words']>[0];
export type EndpointData = Parameters<Defined['currency']>[0];
export type EndpointKind = Endpoint['kind'];

const BY_KIND = new Map<string, unknown>(ENDPOINT_KINDS.map((own) => [own.kind, own]));

/** An endpoint and its data are always of the same kind. */
export const kindOf = ({ kind }: { kind: EndpointKind }) =>
  BY_KIND.get(kind) as EndpointDefinition<Endpoint, EndpointData>;

export const hasEvents = (of: { kind: EndpointKind }) => kindOf(of).events !== undefined;

export const shapeOf = (of: { kind: EndpointKind }) => kindOf(of).curve.shape;
